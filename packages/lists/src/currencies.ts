/** The currencies of ISO 4217 whose minor unit is not a hundredth. `Intl` follows CLDR, which differs for IQD and others. */
const CODES_BY_DECIMALS = [
  [0, 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF'],
  [3, 'BHD IQD JOD KWD LYD OMR TND'],
  [4, 'CLF UYW'],
] as const;

const DECIMALS = new Map(
  CODES_BY_DECIMALS.flatMap(([decimals, codes]) => codes.split(' ').map((code) => [code, decimals] as const)),
);

/** How many decimals a currency has. An unknown one has two. */
export function decimalsOf(currency = ''): number {
  return DECIMALS.get(currency) ?? 2;
}
