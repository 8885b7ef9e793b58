-- AlterEnum
ALTER TYPE "SolveKind" ADD VALUE 'SMALLER_DEALS';

-- AlterTable
ALTER TABLE "Plan" ADD COLUMN     "changedLanes" INTEGER,
ADD COLUMN     "mostChanges" INTEGER;

-- CreateTable
CREATE TABLE "CurvePlan" (
    "solveId" TEXT NOT NULL,
    "changes" INTEGER NOT NULL,
    "found" JSONB NOT NULL,

    CONSTRAINT "CurvePlan_pkey" PRIMARY KEY ("solveId","changes")
);

-- CreateTable
CREATE TABLE "CurveView" (
    "solveId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "points" JSONB NOT NULL,

    CONSTRAINT "CurveView_pkey" PRIMARY KEY ("solveId","companyId")
);

-- AddForeignKey
ALTER TABLE "CurvePlan" ADD CONSTRAINT "CurvePlan_solveId_fkey" FOREIGN KEY ("solveId") REFERENCES "Solve"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "CurveView" ADD CONSTRAINT "CurveView_solveId_fkey" FOREIGN KEY ("solveId") REFERENCES "Solve"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['CurveView'], '"companyId" = own_company()');

-- As text, since an enum's new value cannot be named in the transaction that adds it.
ALTER POLICY members ON "Solve" USING (
  "cycleId" IN (SELECT own_cycles())
  AND ("companyId" = own_company() OR kind::text IN ('JOINT', 'OUTLOOK', 'SMALLER_DEALS'))
);
