-- AlterTable
ALTER TABLE "Order" ADD COLUMN     "issuedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
ADD COLUMN     "respondedAt" TIMESTAMPTZ(3),
ADD COLUMN     "responses" INTEGER NOT NULL DEFAULT 0;

-- CreateTable
CREATE TABLE "ReceivedDocument" (
    "id" TEXT NOT NULL,
    "chainId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "type" TEXT NOT NULL,
    "issuer" TEXT NOT NULL,
    "number" TEXT NOT NULL,
    "version" TEXT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "party" TEXT,
    "receivedBy" TEXT NOT NULL,
    "receivedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "ReceivedDocument_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "OrderLink" (
    "orderId" TEXT NOT NULL,
    "companyId" TEXT NOT NULL,
    "seenBy" TEXT[],
    "number" TEXT NOT NULL,
    "line" TEXT NOT NULL,

    CONSTRAINT "OrderLink_pkey" PRIMARY KEY ("orderId","companyId")
);

-- CreateIndex
CREATE UNIQUE INDEX "ReceivedDocument_companyId_chainId_type_issuer_number_versi_key" ON "ReceivedDocument"("companyId", "chainId", "type", "issuer", "number", "version");

-- AddForeignKey
ALTER TABLE "ReceivedDocument" ADD CONSTRAINT "ReceivedDocument_chainId_fkey" FOREIGN KEY ("chainId") REFERENCES "Chain"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "OrderLink" ADD CONSTRAINT "OrderLink_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['ReceivedDocument'], '"companyId" = own_company()');
CALL let_members_read(ARRAY['OrderLink'], 'own_company() = ANY ("seenBy")');
