import type { Archive } from './archive.js';

/** What a cell's style says about its value. */
export interface Style {
  date?: boolean;
  time?: boolean;
  percent?: boolean;
  /** A format of zeros, as 00000 or 000-000, which shows a number as a code. */
  zeros?: string;
  literal?: boolean;
}

/** The named style that marks literal text. A typed apostrophe cannot, because people put one before ordinary labels too. */
export const LITERAL_STYLE = 'Chainplan text';

/** The formats that a workbook need not spell out: ECMA-376, part 1, 18.8.30. */
function builtIn(id: number): Style {
  const within = (...ranges: [number, number][]): boolean => ranges.some(([first, last]) => id >= first && id <= last);
  return {
    date: within([14, 17], [22, 22], [27, 31], [34, 36], [50, 58], [71, 74], [81, 81]),
    time: within([18, 21], [32, 33], [45, 47]),
    percent: within([9, 10]),
  };
}

function custom(code: string): Style {
  const symbols = code
    .replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard|estándar/gi, '')
    .replace(/;.*/s, '');
  const time = /[hs]/i.test(symbols);
  const zeros = code.replace(/[\\"]/g, '');
  const isNumber = /[#?]|0(?!0*$)/.test(symbols) && !/s\.0/i.test(symbols);
  return {
    date: !isNumber && (/[yd]/i.test(symbols) || (!time && /m/i.test(symbols))),
    time: !isNumber && time,
    percent: symbols.includes('%'),
    zeros: /^0[0 -]*0$/.test(zeros) ? zeros : undefined,
  };
}

export async function readStyles(archive: Archive, path: string, count: () => void): Promise<Style[]> {
  const formats = new Map<string, Style>();
  const styles: (Style & { parent?: string })[] = [];
  let literalStyle: string | undefined;
  let section = '';
  await archive.xml(path, {
    open(name, { numFmtId = '0', formatCode = '', xfId, name: styleName }) {
      count();
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      else if (name === 'numFmt' && section === 'numFmts') formats.set(numFmtId, custom(formatCode.slice(0, 255)));
      else if (name === 'xf' && section === 'cellXfs')
        styles.push({ ...(formats.get(numFmtId) ?? builtIn(Number(numFmtId))), parent: xfId });
      else if (name === 'cellStyle' && styleName === LITERAL_STYLE) literalStyle = xfId;
    },
    close: (name) => void (name === section && (section = '')),
  });
  return styles.map((style) => ({ ...style, literal: literalStyle !== undefined && style.parent === literalStyle }));
}

/** 7 under 000 is 007. */
export function padded(number: number, zeros: string): string {
  const places = zeros.replace(/[^0]/g, '').length;
  const digits = String(number).padStart(places, '0');
  let next = digits.length - places;
  return digits.slice(0, next) + zeros.replace(/0/g, () => digits.charAt(next++));
}
