-- AlterTable
ALTER TABLE "Dataset" ADD COLUMN     "needs" TEXT[] DEFAULT ARRAY[]::TEXT[];
