-- AlterEnum

ALTER TYPE "MovementKind" ADD VALUE 'BY_PRODUCT';
ALTER TYPE "MovementKind" ADD VALUE 'SCRAP';
