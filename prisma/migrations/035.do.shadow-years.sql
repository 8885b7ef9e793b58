-- CreateEnum
CREATE TYPE "ShadowStatus" AS ENUM ('WAITING', 'QUEUED', 'RUNNING', 'DONE', 'FAILED', 'STOPPED');

-- CreateEnum
CREATE TYPE "ShadowBasis" AS ENUM ('PAST_SALES', 'FORECAST');

-- AlterTable
ALTER TABLE "Participant" ADD COLUMN     "leaveDatasetId" TEXT,
ADD COLUMN     "leaveRevision" INTEGER;

-- CreateTable
CREATE TABLE "ShadowYear" (
    "id" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "askerName" TEXT NOT NULL,
    "status" "ShadowStatus" NOT NULL DEFAULT 'WAITING',
    "basis" "ShadowBasis" NOT NULL,
    "length" INTEGER NOT NULL,
    "window" INTEGER NOT NULL,
    "error" DOUBLE PRECISION NOT NULL,
    "runs" INTEGER NOT NULL,
    "awaitedIds" TEXT[],
    "termsRevision" INTEGER,
    "fraction" DOUBLE PRECISION,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "failure" JSONB,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "ShadowYear_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ShadowInput" (
    "shadowYearId" TEXT NOT NULL,
    "input" JSONB NOT NULL,

    CONSTRAINT "ShadowInput_pkey" PRIMARY KEY ("shadowYearId")
);

-- CreateTable
CREATE TABLE "ShadowPart" (
    "shadowYearId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "datasetId" TEXT,
    "datasetRevision" INTEGER,
    "salesRevision" INTEGER,
    "notes" JSONB NOT NULL,
    "view" JSONB,

    CONSTRAINT "ShadowPart_pkey" PRIMARY KEY ("shadowYearId","companyId")
);

-- CreateIndex
CREATE INDEX "ShadowYear_cycleId_idx" ON "ShadowYear"("cycleId");

-- AddForeignKey
ALTER TABLE "ShadowYear" ADD CONSTRAINT "ShadowYear_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ShadowInput" ADD CONSTRAINT "ShadowInput_shadowYearId_fkey" FOREIGN KEY ("shadowYearId") REFERENCES "ShadowYear"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ShadowPart" ADD CONSTRAINT "ShadowPart_shadowYearId_fkey" FOREIGN KEY ("shadowYearId") REFERENCES "ShadowYear"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['ShadowYear'], '"cycleId" IN (SELECT own_cycles())');
CALL let_members_read(ARRAY['ShadowPart'], '"companyId" = own_company()');
