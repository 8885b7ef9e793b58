const NOT_IN_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Text as it comes out of a document: on one line, with single spaces, and with only what XML can carry. */
export function plain(words: string): string {
  return words.replace(NOT_IN_XML, '\ufffd').replace(/\s+/g, ' ').trim().normalize();
}
