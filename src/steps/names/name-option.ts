import { z } from 'zod';

/** An option that gives a name to write into the code. */
export const fortranName = z
  .string()
  .regex(/^[A-Za-z]\w{0,62}$/, 'A Fortran name is a letter followed by at most 62 letters, digits and underscores');
