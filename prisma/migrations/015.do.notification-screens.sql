-- AlterTable
ALTER TABLE "Notification" ADD COLUMN     "screen" TEXT NOT NULL DEFAULT 'cycle';
