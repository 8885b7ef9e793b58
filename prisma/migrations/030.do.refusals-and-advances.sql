-- AlterEnum
ALTER TYPE "SettlementLineKind" ADD VALUE 'ADVANCE';

-- CreateTable
CREATE TABLE "CommitmentRefusal" (
    "solveId" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "commitment" TEXT NOT NULL,
    "period" TEXT NOT NULL,
    "quantity" DOUBLE PRECISION NOT NULL,
    "seenBy" TEXT[],

    CONSTRAINT "CommitmentRefusal_pkey" PRIMARY KEY ("cycleId","commitment")
);

-- CreateIndex
CREATE INDEX "CommitmentRefusal_solveId_idx" ON "CommitmentRefusal"("solveId");

-- AddForeignKey
ALTER TABLE "CommitmentRefusal" ADD CONSTRAINT "CommitmentRefusal_solveId_fkey" FOREIGN KEY ("solveId") REFERENCES "Solve"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "CommitmentRefusal" ADD CONSTRAINT "CommitmentRefusal_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['CommitmentRefusal'], '"cycleId" IN (SELECT own_cycles()) AND own_company() = ANY ("seenBy")');
