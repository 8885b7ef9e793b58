-- AlterTable
ALTER TABLE "Solve" ADD COLUMN     "isCutShort" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "seconds" DOUBLE PRECISION;

-- CreateTable
CREATE TABLE "KeptSearch" (
    "cycleId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "digest" TEXT NOT NULL,
    "baseline" JSONB,
    "joint" JSONB,
    "groups" JSONB,

    CONSTRAINT "KeptSearch_pkey" PRIMARY KEY ("cycleId","name")
);

-- AddForeignKey
ALTER TABLE "KeptSearch" ADD CONSTRAINT "KeptSearch_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;
