export const csv = (name, content) => ({ name, base64: Buffer.from(content).toString('base64') });

const PREVIEW = `stamp layouts { layout sheets table remembered columns { heading field } } problems { sheet cell message asks }
  notes { message } changes { table added changed removed unchanged quantity samples { before after } }`;

/** One import, from its files to its undoing. */
export class Import {
  static ofData = async (firm, ...files) =>
    Import.start(firm, 'startDataImport', { datasetId: (await firm.dataset()).id }, files);
  static ofDefinition = (firm, ...files) =>
    Import.start(firm, 'startDefinitionImport', { cycleId: firm.cycleId }, files);
  static ofSales = (firm, ...files) => Import.start(firm, 'startSalesImport', {}, files);

  static async start(firm, field, args, files) {
    const importId = (await firm.call(field, args, 'id')).id;
    for (const { name, base64 } of files) await firm.call('addImportFile', { importId, file: { name, base64 } });
    return Object.assign(new Import(), { firm, importId });
  }

  preview(options) {
    return this.firm.call('importPreview', { importId: this.importId, options }, PREVIEW);
  }

  async apply(options, stamp) {
    const args = { importId: this.importId, options, stamp: stamp ?? (await this.preview(options)).stamp };
    return this.firm.call('applyImport', args, 'added changed removed');
  }

  undo() {
    return this.firm.call('undoImport', { importId: this.importId });
  }
}
