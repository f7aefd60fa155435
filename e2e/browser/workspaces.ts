export const KERNEL = `subroutine kernel(a, n)
  implicit none
  integer :: n, i
  real :: a(n), total, z
  call trace('start')
  do i = 1, n
    z = a(i)
    total = z
  end do
end subroutine kernel
`;

export const REMOVE_TRACE = { step: 'remove-calls', options: { names: ['trace'] } };
export const RENAME_Z = { step: 'rename-variables', options: { map: { z: 'depth' } } };

export const withKernel = (...pipeline) => ({ files: [{ name: 'kernel.f90', text: KERNEL }], pipeline });
export const withText = (text, name = 'a.f90') => ({ files: [{ name, text }] });

/** Runs a function in the engine's worker before the worker's own script. */
export async function prependToWorker(page, prelude, argument = null) {
  await page.route('**/engine.worker-*.js', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `(${prelude})(${JSON.stringify(argument)});\n${await response.text()}` });
  });
}
