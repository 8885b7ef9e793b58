export interface SentFile {
  name: string;
  mediaType: string;
  base64: string;
}

/** Hands a file from the server to the browser's downloads. */
export function saveFile({ name, mediaType, base64 }: SentFile): void {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
  const href = URL.createObjectURL(new Blob([bytes], { type: mediaType }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
