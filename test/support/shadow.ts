/** Follows a shadow year by subscription to its end. The selection must have its `status`. */
export async function shadowYearEnded(firm, { id }, selection = 'status failure') {
  for await (const { ids } of firm.watch('happenings', { ids: [id] }, 'ids')) {
    const year = ids.includes(id) && (await firm.call('shadowYear', { id }, selection));
    if (['DONE', 'FAILED', 'STOPPED'].includes(year?.status)) return year;
  }
}
