// Made-up column physics in the manner of a weather model, for when the benchmark is given no code.
import type { WorkspaceFile } from '../src/index.ts';

const SCHEMES_IN_A_PACKAGE = 9;

const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);

const declareProcess = (n: number): string => `! Process ${n}
REAL(KIND=JPRB) :: ZRATE${n}(KLON,KLEV), ZSINK${n}(KLON)
REAL(KIND=JPRB) :: ZFLUX${n}(KLON,NSPEC)
REAL(KIND=JPRB) :: ZLIMIT${n}, ZTAU${n}`;

const associateProcess = (n: number): string => ` & RCRIT${n}=>YDPHYS%RCRIT${n}, RTIME${n}=>YDPHYS%RTIME${n}`;

const startProcess = (n: number): string => `ZRATE${n}(:,:) = 0.0_JPRB
ZTAU${n} = PTSTEP/MAX(RTIME${n},${n}.5E-3_JPRB)`;

const runProcess = (n: number): string => `
  !----------------------------------------------------------------
  ! ${n}. Conversion above a threshold
  !
  ! The sink is limited to what the layer holds, and its latent heat
  ! goes to the temperature. What falls out is a source for the
  ! layer below.
  !----------------------------------------------------------------
  ZSINK${n}(KIDIA:KFDIA) = 0.0_JPRB
  DO JL=KIDIA,KFDIA
    ZLIMIT${n} = RCRIT${n}*(1.0_JPRB+0.${n}_JPRB*PCOVER(JL,JK))
    IF (PQ(JL,JK,${(n % 5) + 1}) > ZLIMIT${n} .AND. PT(JL,JK) < RTT+${n}.0_JPRB) THEN
      ! The rate follows the excess, and slows as the air cools
      ZRATE${n}(JL,JK) = ZTAU${n}*(1.0_JPRB-EXP(-(PQ(JL,JK,${(n % 5) + 1})/ZLIMIT${n})**2)) &
       & *SQRT(PAP(JL,JK)/(RD*PT(JL,JK)))
      ZSINK${n}(JL) = MIN(ZRATE${n}(JL,JK)*PTSTEP,PQ(JL,JK,${(n % 5) + 1}))
    ELSEIF (JK > 1) THEN
      ZRATE${n}(JL,JK) = 0.5_JPRB*ZRATE${n}(JL,JK-1)
    ENDIF
  ENDDO

  ! Share the sink among the species
  DO JM=1,NSPEC
    DO JL=KIDIA,KFDIA
      ZFLUX${n}(JL,JM) = ZSINK${n}(JL)*ZSHARE(JM)
      IF (ZFLUX${n}(JL,JM) < ZEPS) ZFLUX${n}(JL,JM) = 0.0_JPRB
      PTENQ(JL,JK,JM) = PTENQ(JL,JK,JM)-ZFLUX${n}(JL,JM)/PTSTEP  ! in kg/kg/s
    ENDDO
  ENDDO

  IF (LDHEAT) THEN
    DO JL=KIDIA,KFDIA
      PTENT(JL,JK) = PTENT(JL,JK)+RLVTT/RCPD*ZSINK${n}(JL)/PTSTEP
    ENDDO
  ENDIF`;

/** One routine of about 42 lines a process. */
export function writeKernel(name: string, processCount: number): string {
  const processes = range(processCount);
  return `SUBROUTINE ${name}(KIDIA, KFDIA, KLON, KLEV, PTSTEP, LDHEAT, PAP, PT, PQ, PCOVER, PTENT, PTENQ, YDPHYS)

USE KINDS, ONLY : JPIM, JPRB, JPRD
USE CONSTANTS, ONLY : RD, RV, RG, RTT, RCPD, RLVTT, RLSTT, NSPEC
USE TUNING, ONLY : TPHYS

IMPLICIT NONE

INTEGER(KIND=JPIM), INTENT(IN) :: KIDIA, KFDIA, KLON, KLEV
REAL(KIND=JPRB), INTENT(IN) :: PTSTEP
LOGICAL, INTENT(IN) :: LDHEAT
REAL(KIND=JPRB), INTENT(IN) :: PAP(KLON,KLEV), PT(KLON,KLEV), PQ(KLON,KLEV,NSPEC), PCOVER(KLON,KLEV)
REAL(KIND=JPRB), INTENT(INOUT) :: PTENT(KLON,KLEV), PTENQ(KLON,KLEV,NSPEC)
TYPE(TPHYS), INTENT(IN) :: YDPHYS

INTEGER(KIND=JPIM) :: JL, JK, JM
REAL(KIND=JPRB) :: ZEPS, ZSHARE(NSPEC)
${processes.map(declareProcess).join('\n')}

ASSOCIATE( &
${processes.map(associateProcess).join(', &\n')})

ZEPS = 1.E-14_JPRB
ZSHARE(:) = 1.0_JPRB/NSPEC
${processes.map(startProcess).join('\n')}

DO JK=1,KLEV
${processes.map(runProcess).join('\n')}
ENDDO

END ASSOCIATE
END SUBROUTINE ${name}
`;
}

const writeModule = (name: string, specification: string, members = ''): WorkspaceFile => ({
  name: `${name.toLowerCase()}.F90`,
  text: `MODULE ${name}\n${specification}\n${members && `CONTAINS\n${members}`}END MODULE ${name}\n`,
});

function writePackage(name: string, schemes: readonly string[]): WorkspaceFile {
  const calls = schemes.map((scheme) => `CALL ${scheme}(1, 8, 8, 60, 900.0_JPRB, .TRUE., P, T, Q, C, DT, DQ, YD)`);
  const driver = `SUBROUTINE RUN_${name}(P, T, Q, C, DT, DQ, YD)
REAL(KIND=JPRB) :: P(8,60), T(8,60), Q(8,60,5), C(8,60), DT(8,60), DQ(8,60,5)
TYPE(TPHYS) :: YD
${calls.join('\n')}
END SUBROUTINE RUN_${name}
`;
  const uses = ['KINDS', 'TUNING', ...schemes.map((scheme) => `${scheme}_MOD`)].map((module) => `USE ${module}`);
  return writeModule(name, uses.join('\n'), driver);
}

/** Three modules that all use, schemes of several sizes, and a driver for each package of them. */
export function writeModel(fileCount: number): WorkspaceFile[] {
  const tunings = range(SCHEMES_IN_A_PACKAGE).map((n) => `  REAL(KIND=JPRB) :: RCRIT${n}, RTIME${n}`);
  const files = [
    writeModule('KINDS', 'INTEGER, PARAMETER :: JPIM = 4, JPRB = 8, JPRD = 8'),
    writeModule('CONSTANTS', 'INTEGER, PARAMETER :: NSPEC = 5\nREAL(8) :: RD, RV, RG, RTT, RCPD, RLVTT, RLSTT'),
    writeModule('TUNING', ['USE KINDS', 'TYPE TPHYS', ...tunings, 'END TYPE TPHYS'].join('\n')),
  ];
  for (let group = 1; files.length < fileCount; group++) {
    const schemes = range(SCHEMES_IN_A_PACKAGE).map((n) => `SCHEME${group}_${n}`);
    for (const [index, scheme] of schemes.entries()) {
      files.push(writeModule(`${scheme}_MOD`, 'IMPLICIT NONE', writeKernel(scheme, index + 1)));
    }
    files.push(writePackage(`PACKAGE${group}`, schemes));
  }
  return files.slice(0, fileCount);
}
