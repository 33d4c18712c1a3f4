import { parse } from 'node-html-parser';
import type { Response } from 'undici';
import type { WebSession } from './web-session.js';

interface Form {
  /** ASP.NET's hidden fields, which a post must repeat. */
  state: Record<string, string>;
  /** Every column, ticked. The form leaves the id columns off unless asked. */
  columns: Record<string, string>;
}

async function formIn(response: Response): Promise<Form> {
  const page = parse(await response.text());
  const inputs = (type: string): Record<string, string>[] =>
    page.querySelectorAll(`input[type="${type}"][name]`).map(({ attributes }) => attributes);
  const state = Object.fromEntries(inputs('hidden').map(({ name, value = '' }) => [name, value]));
  if (!('__VIEWSTATE' in state)) throw new Error('the page is not the download form');
  // The boxes that start with chk are switches of the form, not columns.
  const columns = inputs('checkbox').flatMap(({ name = '' }) =>
    name.startsWith('chk') ? [] : [[name, 'on']],
  );
  return { state, columns: Object.fromEntries(columns) };
}

function choices(year: number | 'All', month: number | 'All'): Record<string, string> {
  return { cboGeography: 'All', cboYear: String(year), cboPeriod: String(month) };
}

/** Fills in a TranStats download form for all columns of a period. */
export async function submitForm(
  session: WebSession,
  address: string,
  year: number | 'All',
  month: number | 'All',
): Promise<Response> {
  const { state, columns } = await formIn(await session.request(address));
  return session.request(address, {
    ...state,
    ...choices(year, month),
    ...columns,
    chkDownloadZip: 'on',
    btnDownload: 'Download',
  });
}

/** The on-time form wants "all columns" posted back first, and its zip switch would redirect to a file that is missing. */
export async function submitOnTimeForm(
  session: WebSession,
  address: string,
  year: number | 'All',
  month: number | 'All',
): Promise<Response> {
  const ticked = { ...choices(year, month), chkAllVars: 'on' };
  const first = await formIn(await session.request(address));
  const { state, columns } = await formIn(
    await session.request(address, { ...first.state, ...ticked, __EVENTTARGET: 'chkAllVars' }),
  );
  return session.request(address, {
    ...state,
    ...ticked,
    ...columns,
    __EVENTTARGET: '',
    btnDownload: 'Download',
  });
}
