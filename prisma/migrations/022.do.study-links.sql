-- AlterTable
ALTER TABLE "Study" ADD COLUMN     "links" JSONB;
