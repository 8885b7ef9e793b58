-- AlterEnum
ALTER TYPE "PlanKind" ADD VALUE 'DEALS';

-- AlterTable
ALTER TABLE "Participant" ADD COLUMN     "concludes" BOOLEAN NOT NULL DEFAULT false;

-- CreateTable
CREATE TABLE "SeparateDeal" (
    "id" TEXT NOT NULL,
    "cycleId" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "gain" DECIMAL(24,2) NOT NULL,
    "signerIds" TEXT[],
    "signedBy" TEXT[],
    "declinedBy" TEXT[],
    "isSetAside" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "SeparateDeal_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "DealPart" (
    "dealId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "sentence" JSONB NOT NULL,
    "moves" JSONB NOT NULL,
    "share" DECIMAL(24,2) NOT NULL,
    "compensation" DECIMAL(24,2) NOT NULL,
    "firmShare" DECIMAL(24,2) NOT NULL,
    "firmCompensation" DECIMAL(24,2) NOT NULL,
    "carried" DECIMAL(24,2) NOT NULL,

    CONSTRAINT "DealPart_pkey" PRIMARY KEY ("dealId","companyId")
);

-- CreateTable
CREATE TABLE "WholeDeal" (
    "dealId" TEXT NOT NULL,
    "plan" JSONB NOT NULL,

    CONSTRAINT "WholeDeal_pkey" PRIMARY KEY ("dealId")
);

-- CreateIndex
CREATE UNIQUE INDEX "SeparateDeal_cycleId_number_key" ON "SeparateDeal"("cycleId", "number");

-- AddForeignKey
ALTER TABLE "SeparateDeal" ADD CONSTRAINT "SeparateDeal_cycleId_fkey" FOREIGN KEY ("cycleId") REFERENCES "Cycle"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DealPart" ADD CONSTRAINT "DealPart_dealId_fkey" FOREIGN KEY ("dealId") REFERENCES "SeparateDeal"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "WholeDeal" ADD CONSTRAINT "WholeDeal_dealId_fkey" FOREIGN KEY ("dealId") REFERENCES "SeparateDeal"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['SeparateDeal'], 'own_company() = ANY ("signerIds")');
CALL let_members_read(ARRAY['DealPart'], '"companyId" = own_company()');

-- Only the answers to a deal ever change.
CREATE TRIGGER unchangeable BEFORE UPDATE OF number, gain, "signerIds" ON "SeparateDeal"
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
CREATE TRIGGER unchangeable BEFORE UPDATE ON "DealPart" FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
CREATE TRIGGER unchangeable BEFORE UPDATE ON "WholeDeal" FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
