-- AlterEnum
ALTER TYPE "ExceptionKind" ADD VALUE 'BAND';

-- AlterTable
ALTER TABLE "Cycle" ADD COLUMN     "monthlyBand" DOUBLE PRECISION NOT NULL DEFAULT 0.1,
ADD COLUMN     "months" INTEGER,
ADD COLUMN     "renewalAskedAt" TIMESTAMPTZ(3),
ADD COLUMN     "renewalMonths" INTEGER NOT NULL DEFAULT 1;

-- CreateTable
CREATE TABLE "MonthlyLevel" (
    "solveId" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "record" JSONB NOT NULL,

    CONSTRAINT "MonthlyLevel_pkey" PRIMARY KEY ("solveId")
);

-- CreateTable
CREATE TABLE "MonthlyView" (
    "cycleId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "view" JSONB NOT NULL,
    "offers" JSONB NOT NULL,

    CONSTRAINT "MonthlyView_pkey" PRIMARY KEY ("cycleId","companyId")
);

-- CreateIndex
CREATE UNIQUE INDEX "MonthlyLevel_cycleId_key" ON "MonthlyLevel"("cycleId");

-- AddForeignKey
ALTER TABLE "MonthlyLevel" ADD CONSTRAINT "MonthlyLevel_solveId_fkey" FOREIGN KEY ("solveId") REFERENCES "Solve"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "MonthlyView" ADD CONSTRAINT "MonthlyView_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "MonthlyLevel"("cycleId") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['MonthlyView'], '"companyId" = own_company()');

CREATE TRIGGER unchangeable BEFORE UPDATE ON "MonthlyLevel" FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
