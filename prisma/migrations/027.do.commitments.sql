-- AlterEnum
ALTER TYPE "ExceptionKind" ADD VALUE 'COMMITMENT';

-- AlterEnum
ALTER TYPE "SettlementLineKind" ADD VALUE 'COMMITMENT';

-- AlterEnum
ALTER TYPE "SolveKind" ADD VALUE 'RESERVATION';
