-- AlterTable
ALTER TABLE "TermCarriage" ADD COLUMN     "measure" TEXT;
