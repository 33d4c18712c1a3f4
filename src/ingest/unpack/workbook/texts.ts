import { readXml } from './xml.js';

/** Excel writes a character that XML cannot hold as `_x001B_`. */
export function unescaped(text: string): string {
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Gathers a text that may come in runs of different fonts, and leaves out the hints on how to pronounce it. */
export class RichText {
  private gathered = '';
  private isInText = false;
  private isInHint = false;

  tag(name: string, isOpening: boolean): void {
    if (name === 't') this.isInText = isOpening;
    if (name === 'rPh') this.isInHint = isOpening;
  }

  text(text: string): void {
    if (this.isInText && !this.isInHint) this.gathered += text;
  }

  take(): string {
    const { gathered } = this;
    this.gathered = '';
    return gathered;
  }
}

/** The list of texts that cells point into. */
export async function sharedTexts(bytes: AsyncIterable<Buffer>): Promise<string[]> {
  const texts: string[] = [];
  const current = new RichText();
  await readXml(bytes, {
    open: (name) => current.tag(name, true),
    close: (name) => (name === 'si' ? texts.push(unescaped(current.take())) : current.tag(name, false)),
    text: (text) => current.text(text),
  });
  return texts;
}
