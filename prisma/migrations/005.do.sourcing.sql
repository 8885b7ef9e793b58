-- CreateEnum
CREATE TYPE "StudyRunKind" AS ENUM ('SOLVE', 'SWEEP');

-- CreateEnum
CREATE TYPE "PoolStatus" AS ENUM ('OPEN', 'SOLVING', 'DONE');

-- CreateTable
CREATE TABLE "Study" (
    "id" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "case" JSONB NOT NULL,
    "revision" INTEGER NOT NULL DEFAULT 1,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Study_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "StudyRun" (
    "id" TEXT NOT NULL,
    "studyId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "kind" "StudyRunKind" NOT NULL,
    "revision" INTEGER NOT NULL,
    "case" JSONB NOT NULL,
    "options" JSONB NOT NULL,
    "status" "SolveStatus" NOT NULL DEFAULT 'QUEUED',
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "result" JSONB,
    "reasons" JSONB NOT NULL DEFAULT '[]',

    CONSTRAINT "StudyRun_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Pool" (
    "id" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "openerId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "rule" TEXT NOT NULL,
    "periods" TEXT[],
    "items" JSONB NOT NULL,
    "memberIds" TEXT[],
    "status" "PoolStatus" NOT NULL DEFAULT 'OPEN',
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "proven" BOOLEAN,

    CONSTRAINT "Pool_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "PoolEntry" (
    "poolId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "case" JSONB NOT NULL,
    "orders" JSONB NOT NULL,
    "outcome" JSONB,

    CONSTRAINT "PoolEntry_pkey" PRIMARY KEY ("poolId","companyId")
);

-- CreateIndex
CREATE INDEX "Study_companyId_id_idx" ON "Study"("companyId", "id");

-- CreateIndex
CREATE INDEX "StudyRun_companyId_idx" ON "StudyRun"("companyId");

-- CreateIndex
CREATE UNIQUE INDEX "StudyRun_studyId_kind_key" ON "StudyRun"("studyId", "kind");

-- CreateIndex
CREATE INDEX "Pool_cycleId_idx" ON "Pool"("cycleId");

-- AddForeignKey
ALTER TABLE "Study" ADD CONSTRAINT "Study_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "StudyRun" ADD CONSTRAINT "StudyRun_studyId_fkey" FOREIGN KEY ("studyId") REFERENCES "Study"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Pool" ADD CONSTRAINT "Pool_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "PoolEntry" ADD CONSTRAINT "PoolEntry_poolId_fkey" FOREIGN KEY ("poolId") REFERENCES "Pool"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['Study', 'StudyRun', 'PoolEntry'], '"companyId" = own_company()');
CALL let_members_read(ARRAY['Pool'], '"cycleId" IN (SELECT own_cycles())');
