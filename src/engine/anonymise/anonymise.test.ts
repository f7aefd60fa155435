import { expect, test } from 'vitest';
import { engine } from '../../testing/engine.ts';

const lines = (...texts) => `${texts.join('\n')}\n`;

async function anonymiseText(name, ...texts) {
  const { workspace } = await engine.anonymise({ files: [{ name, text: lines(...texts) }] });
  return workspace.files[0].text;
}

test("the user's names go, and the language's stay", async () => {
  const text = await anonymiseText(
    'a.f90',
    'module physics ! secret',
    '  use iso_c_binding, only: wp => c_double',
    '  type parcel',
    '    complex(kind=wp) :: heat',
    '  end type',
    '  interface operator(.mixed.)',
    '    module procedure mix',
    '  end interface',
    'contains',
    "  subroutine Warm(air, unit) bind(c, name='warm_air')",
    '    type(parcel) :: air(:)',
    '    ! secret',
    '    levels: do k = 1, size(air, dim=1); air(k)%heat%re = 1.0_wp .mixed. 2',
    "      open (unit=unit, file='secret.txt', & ! secret",
    "        & status='old')",
    '      call Warm(unit=k, air=air)',
    '    end do levels',
    '  end subroutine Warm',
    'end module physics',
  );
  expect(text).toMatchInlineSnapshot(`
    "module pm1
      use iso_c_binding, only: wv1 => c_double
      type pt1
        complex(kind=wv1) :: hv1
      end type
      interface operator(.opa.)
        module procedure mv1
      end interface
    contains
      subroutine Ws1(av1, uv1) bind(c, name='wv2')
        type(pt1) :: av1(:)
        lv1: do kv1 = 1, size(av1, dim=1); av1(kv1)%hv1%re = 1.0_wv1 .opa. 2
          open (unit=uv1, file='xxxxxxxxxx', &
            & status='old')
          call Ws1(uv1=kv1, av1=av1)
        end do lv1
      end subroutine Ws1
    end module pm1
    "
  `);
});

test('strings keep their length and their equality, and formats their descriptors', async () => {
  const text = await anonymiseText(
    'a.f90',
    "if (w == 'rain' .or. w == 'snow' .or. w == \"rain \") w = 'it''s &",
    "  &secret'",
    "write (*, '(''secret'', 1pe12.4, 2(a, i0))') 'a long secret message'",
    "w = '(secret)'",
    "10 format (6Hsecret, 'secret', &",
    '  f8.2)',
    'end',
  );
  expect(text).toMatchInlineSnapshot(`
    "if (wv1 == 'xxxx' .or. wv1 == 'xxxy' .or. wv1 == "xxxx ") wv1 = 'xxxxxxxxxxx'
    write (*, '(''xxxxxx'', 1pe12.4, 2(a, i0))') 'xxxxxxxx'
    wv1 = 'xxxxxxxx'
    10 format (6HXXXXXX, 'xxxxxx', &
      f8.2)
    end
    "
  `);
});

test('fixed form loses its sequence columns, and a line that grows is continued', async () => {
  const text = await anonymiseText(
    'a.f',
    'C     SECRET',
    `${'      DOUBLE PRECISION SEC RET'.padEnd(72)}SECRET10`,
    '      DO10I=1,N',
    `   10 SECRET = ${Array(28).fill('A').join('+')}`,
    '      CALL SEC',
    '     $RET2(6HSECRET)',
    '      END',
  );
  expect(text).toMatchInlineSnapshot(`
    "      DOUBLE PRECISION SV1
          DO10IV1=1,NV1
       10 SV1 = AV1+AV1+AV1+AV1+AV1+AV1+AV1+AV1+AV1+AV1+AV1+AV1+AV1+AV1+AV1+
         &AV1+AV1+AV1+AV1+AV1+AV1+AV1+AV1+AV1+AV1+AV1+AV1+AV1
          CALL SS1(6HXXXXXX)
          END
    "
  `);
});

test('directives, macros, disabled and unreadable code hide nothing', async () => {
  const text = await anonymiseText(
    'a.F90',
    '#include "secret/warm.intfb.h"',
    '#define SECRET(arg) call hidden(arg, "secret") /* secret */',
    '#if 0',
    'secret prose',
    '#endif ! secret',
    '#error secret',
    'call warm(first, &',
    '#ifdef CLASSIFIED',
    '  second, & ! secret',
    '#else',
    '  third, &',
    '#endif',
    '  static)',
    '!$omp parallel do private(first) schedule(static) reduction(max:second)',
    '!$loki outline name(secret) prose',
    '!$secret prose',
    '!$ SECRET(first)',
    "if (first%part = = 'secret') then geheimnisß",
    'end',
  );
  expect(text).toMatchInlineSnapshot(`
    "#include "sv3/ws1.intfb.h"
    #define SV3(av1) call hv1(av1, "xxxxxx")
    #if 0
    #endif
    #error
    call ws1(fv1, &
    #ifdef CV1
      sv1, &
    #else
      tv1, &
    #endif
      sv2)
    !$omp parallel do private(fv1) schedule(static) reduction(max:sv1)
    !$loki outline name(sv3) pv1
    !$ SV3(fv1)
    if (fv1%pv2 = = 'xxxxxx') then gv1é
    end
    "
  `);
});

test('a line still fits once its macros are expanded', async () => {
  const text = await anonymiseText('a.F90', '#define P t%u%v%', `x = ${Array(13).fill('P a').join('+')}`, 'end');
  const [expanded] = engine.transform({ files: [{ name: 'a.F90', text }], preprocess: {} }).files;
  expect(expanded.text).toContain('tv1%uv1%vv1% av1');
  expect(expanded.text.split('\n').filter((line) => line.length > 132)).toEqual([]);
});

test('settings follow the code, and what is unknown is dropped', async () => {
  const text = lines(
    'subroutine melt(snow)',
    '#include "inc/sizes.h"',
    'do jl = 1, LEVELS',
    'snow = 0',
    'end do',
    'end',
  );
  const { workspace, warnings } = await engine.anonymise({
    files: [
      { name: 'ice/melt.F90', text, owner: 'secret' },
      { name: 'ice/inc/sizes.h', text: 'real snow\n' },
    ],
    pipeline: [
      { step: 'rename-variables', options: { map: { snow: 'slush' } }, routines: ['MELT'] },
      { step: 'insert-statement', options: { statement: "print *, 'secret', snow" }, enabled: false },
      { step: 'loop-unroll', options: { target: { routine: 'melt', heading: 'DOJL=1,LEVELS' } } },
      { step: 'single-column', options: { directive: 'none' } },
    ],
    preprocess: { defines: { LEVELS: 3, WHO: 'secret' } },
    graph: { seeds: ['#melt', 'ice/melt.F90'], level: 'file' },
    note: 'secret',
    view: { file: 'ice/melt.F90' },
    later: 'secret',
  });
  expect(workspace).toMatchInlineSnapshot(`
    {
      "files": [
        {
          "name": "folder2/ms1.F90",
          "text": "subroutine ms1(sv1)
    #include "folder1/file1.h"
    do jv1 = 1, LV1
    sv1 = 0
    end do
    end
    ",
        },
        {
          "name": "folder2/folder1/file1.h",
          "text": "real sv1
    ",
        },
      ],
      "graph": {
        "level": "file",
        "seeds": [
          "#ms1",
          "folder2/ms1.F90",
        ],
      },
      "pipeline": [
        {
          "options": {
            "map": {
              "sv1": "sv3",
            },
          },
          "routines": [
            "MS1",
          ],
          "step": "rename-variables",
        },
        {
          "enabled": false,
          "options": {
            "statement": "print *, 'xxxxxx', sv1",
          },
          "step": "insert-statement",
        },
        {
          "options": {
            "target": {
              "heading": "do jv1 = 1, LV1",
              "routine": "ms1",
            },
          },
          "step": "loop-unroll",
        },
        {
          "options": {
            "directive": "none",
            "horizontal": {
              "index": "jv1",
            },
          },
          "step": "single-column",
        },
      ],
      "preprocess": {
        "defines": {
          "LV1": 3,
          "WV1": "sv2",
        },
      },
    }
  `);
  expect(warnings).toEqual([]);
});

test('it says what it could not clean', async () => {
  const { warnings } = await engine.anonymise({
    files: [{ name: 'a.F90', text: lines('#define GET(x) get_##x', 'real :: sum', 'y = sum(z)', 'end') }],
    plugins: [{ name: 'mine.js', text: "export default { name: 'mine', version: '1.0.0', steps: [] };" }],
    graph: { disable: ['secret_*'] },
  });
  expect(warnings).toMatchInlineSnapshot(`
    [
      "Plugins are not changed: read \`mine.js\` yourself.",
      "Some names stay, since the code also uses them as Fortran's own: \`sum\`.",
      "A macro joins names from parts. Those names no longer match the rest of the code.",
      "The graph's patterns with \`*\` or \`?\` no longer match.",
    ]
  `);
});

test('it tells whether the symptom still shows, and in which words', async () => {
  const text = lines(
    '! secret',
    'real snow(9, 9)',
    'do j = 1, 8',
    'do i = 2, 9',
    'snow(i, j) = snow(i - 1, j + 1)',
    'end do',
    'end do',
    'end',
  );
  const workspace = { files: [{ name: 'a.f90', text }], pipeline: [{ step: 'loop-interchange' }] };
  const follow = async (kind, wanted) => (await engine.anonymise(workspace, { kind, text: wanted })).symptom?.text;
  expect(await follow('skip', '`snow(i - 1, j + 1)`')).toContain('`sv1(iv1 - 1, jv1 + 1)`');
  expect(await follow('output', 'real snow(9')).toBe('real sv1(9');
  expect(await follow('output', '! secret')).toBeUndefined();
});
