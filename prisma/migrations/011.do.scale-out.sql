-- AlterTable
ALTER TABLE "Solve" ADD COLUMN     "job" TEXT;

-- CreateTable
CREATE TABLE "Split" (
    "id" TEXT NOT NULL,
    "solveId" TEXT NOT NULL,
    "baseline" JSONB NOT NULL,
    "endsAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Split_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SplitGroup" (
    "splitId" TEXT NOT NULL,
    "index" INTEGER NOT NULL,
    "members" INTEGER[],
    "isTaken" BOOLEAN NOT NULL DEFAULT false,
    "worth" DOUBLE PRECISION,
    "proven" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "SplitGroup_pkey" PRIMARY KEY ("splitId","index")
);

-- CreateIndex
CREATE INDEX "Split_solveId_idx" ON "Split"("solveId");

-- CreateIndex
CREATE INDEX "Solve_status_idx" ON "Solve"("status");

-- AddForeignKey
ALTER TABLE "Split" ADD CONSTRAINT "Split_solveId_fkey" FOREIGN KEY ("solveId") REFERENCES "Solve"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SplitGroup" ADD CONSTRAINT "SplitGroup_splitId_fkey" FOREIGN KEY ("splitId") REFERENCES "Split"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Counts for rate limits, in the shape that rate-limiter-flexible needs. A crash may lose them.
CREATE SCHEMA limits;
CREATE UNLOGGED TABLE limits.counts (key varchar(255) PRIMARY KEY, points integer NOT NULL DEFAULT 0, expire bigint);
