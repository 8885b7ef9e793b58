-- CreateEnum
CREATE TYPE "TableSet" AS ENUM ('DATA', 'DEFINITION', 'SALES');

-- AlterTable
ALTER TABLE "Company" ADD COLUMN     "salesRevision" INTEGER NOT NULL DEFAULT 1;

-- CreateTable
CREATE TABLE "Sale" (
    "companyId" TEXT NOT NULL,
    "item" TEXT NOT NULL,
    "customer" TEXT NOT NULL,
    "period" TEXT NOT NULL,
    "quantity" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "Sale_pkey" PRIMARY KEY ("companyId","item","customer","period")
);

-- CreateTable
CREATE TABLE "Import" (
    "id" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "into" "TableSet" NOT NULL,
    "targetId" TEXT NOT NULL,
    "files" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "bytes" INTEGER NOT NULL DEFAULT 0,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "appliedAt" TIMESTAMPTZ(3),
    "undoneAt" TIMESTAMPTZ(3),
    "added" INTEGER NOT NULL DEFAULT 0,
    "changed" INTEGER NOT NULL DEFAULT 0,
    "removed" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "Import_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ImportPart" (
    "id" TEXT NOT NULL,
    "importId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "name" TEXT NOT NULL,
    "base64" TEXT NOT NULL,

    CONSTRAINT "ImportPart_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ImportMapping" (
    "companyId" TEXT NOT NULL,
    "into" "TableSet" NOT NULL,
    "layout" TEXT NOT NULL,
    "mapping" JSONB NOT NULL,

    CONSTRAINT "ImportMapping_pkey" PRIMARY KEY ("companyId","into","layout")
);

-- CreateIndex
CREATE INDEX "Import_companyId_targetId_idx" ON "Import"("companyId", "targetId");

-- CreateIndex
CREATE INDEX "ImportPart_importId_idx" ON "ImportPart"("importId");

-- AddForeignKey
ALTER TABLE "Sale" ADD CONSTRAINT "Sale_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Import" ADD CONSTRAINT "Import_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ImportPart" ADD CONSTRAINT "ImportPart_importId_fkey" FOREIGN KEY ("importId") REFERENCES "Import"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ImportMapping" ADD CONSTRAINT "ImportMapping_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['Sale', 'Import', 'ImportMapping'], '"companyId" = own_company()');
