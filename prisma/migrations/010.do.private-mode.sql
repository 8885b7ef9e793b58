-- AlterTable
ALTER TABLE "Participant" ADD COLUMN     "isPrivate" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "agentSeenAt" TIMESTAMPTZ(3),
ADD COLUMN     "agentFailed" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "Solve" ADD COLUMN     "rounds" JSONB;

-- CreateTable
CREATE TABLE "AgentQuestion" (
    "id" TEXT NOT NULL,
    "solveId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "request" TEXT NOT NULL,
    "answer" TEXT,

    CONSTRAINT "AgentQuestion_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "AgentQuestion_companyId_idx" ON "AgentQuestion"("companyId");

-- AddForeignKey
ALTER TABLE "AgentQuestion" ADD CONSTRAINT "AgentQuestion_solveId_fkey" FOREIGN KEY ("solveId") REFERENCES "Solve"("id") ON DELETE CASCADE ON UPDATE CASCADE;
