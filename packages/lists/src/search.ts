const plain = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** The rows in which every word of a search occurs, whatever its case and accents. An empty search finds all. */
export function searched<Row>(
  rows: readonly Row[],
  search: string | null | undefined,
  textsOf: (row: Row) => readonly (string | null | undefined)[],
): readonly Row[] {
  const words = [...new Set(plain(search ?? '').match(/\S+/g))];
  if (words.length === 0) return rows;
  return rows.filter((row) => {
    const text = plain(textsOf(row).join(' '));
    return words.every((word) => text.includes(word));
  });
}

/** Rows of one size keep their order. Each is measured once. */
export function largestFirst<Row>(rows: readonly Row[], sizeOf: (row: Row) => number): Row[] {
  return rows
    .map((row) => ({ row, size: sizeOf(row) }))
    .sort((a, b) => b.size - a.size)
    .map(({ row }) => row);
}
