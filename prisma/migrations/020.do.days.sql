-- AlterEnum
ALTER TYPE "PeriodUnit" ADD VALUE 'DAY';
