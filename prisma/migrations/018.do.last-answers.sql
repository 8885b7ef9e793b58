-- DropIndex
DROP INDEX "StudyRun_studyId_kind_key";

-- CreateIndex
CREATE INDEX "StudyRun_studyId_idx" ON "StudyRun"("studyId");
