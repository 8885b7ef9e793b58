-- AlterTable
ALTER TABLE "Company" ADD COLUMN     "requiresSignOn" BOOLEAN NOT NULL DEFAULT false;

-- CreateTable
CREATE TABLE "SignOnProvider" (
    "companyId" TEXT NOT NULL,
    "issuer" TEXT NOT NULL,
    "clientId" TEXT NOT NULL,
    "sealedSecret" TEXT NOT NULL,
    "approvedOrigins" TEXT[],

    CONSTRAINT "SignOnProvider_pkey" PRIMARY KEY ("companyId")
);

-- CreateTable
CREATE TABLE "SignOnDomain" (
    "companyId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "proof" TEXT NOT NULL,
    "verifiedName" TEXT,

    CONSTRAINT "SignOnDomain_pkey" PRIMARY KEY ("companyId","name")
);

-- CreateTable
CREATE TABLE "SignOnIdentity" (
    "id" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "companyId" TEXT,
    "issuer" TEXT NOT NULL,
    "clientId" TEXT NOT NULL,
    "subject" TEXT NOT NULL,

    CONSTRAINT "SignOnIdentity_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "SignOnDomain_verifiedName_key" ON "SignOnDomain"("verifiedName");

-- CreateIndex
CREATE INDEX "SignOnIdentity_issuer_subject_idx" ON "SignOnIdentity"("issuer", "subject");

-- CreateIndex
CREATE INDEX "SignOnIdentity_userId_idx" ON "SignOnIdentity"("userId");

-- AddForeignKey
ALTER TABLE "SignOnProvider" ADD CONSTRAINT "SignOnProvider_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SignOnDomain" ADD CONSTRAINT "SignOnDomain_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "SignOnProvider"("companyId") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SignOnIdentity" ADD CONSTRAINT "SignOnIdentity_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SignOnIdentity" ADD CONSTRAINT "SignOnIdentity_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "SignOnProvider"("companyId") ON DELETE CASCADE ON UPDATE CASCADE;

CALL let_members_read(ARRAY['SignOnProvider', 'SignOnDomain'], '"companyId" = own_company()');
