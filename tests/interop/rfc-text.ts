// Cuts the plain text of an RFC into the paragraphs that the catalogues cite.

export interface Paragraph {
  /** As the catalogues write it: `p65.3`. */
  place: string;
  section: string;
  text: string;
}

const FOOTER = /^.*\[Page (\d+)\]\s*$/m;
const HEADER = /^RFC \d+ .*\d{4}\s*$/m;
// Only headings start in the first column. RFC 3331 calls its section 6 "6.0".
const HEADING = /^(?:Appendix )?((?:\d+|A)(?:\.[1-9]\d*)*)(?:\.0)?[.:]?(?:\s|$)/;

/** Every block of lines between blank ones, counted from the top of its page. */
export function paragraphsOf(rfc: string): Paragraph[] {
  let section = '';
  return rfc.split('\f').flatMap((page) => {
    const footer = FOOTER.exec(page);
    if (!footer) return [];
    const blocks = page
      .slice(0, footer.index)
      .replace(HEADER, '')
      .split(/\n\s*\n/)
      .filter((block) => block.trim() !== '');
    return blocks.map((block, index) => {
      section = HEADING.exec(block.replace(/^\n+/, ''))?.[1] ?? section;
      return { place: `p${footer[1]}.${index + 1}`, section, text: block.trim().replace(/\s+/g, ' ') };
    });
  });
}
