import { quoted } from '../../input/wording.js';
import { DownloadError, type HttpClient } from '../http.js';

export const FDIC_API = 'https://api.fdic.gov/banks';

const LARGEST_PAGE_BYTES = 200e6;

export type FdicRow = Record<string, unknown>;

export interface FdicService {
  client: HttpClient;
  base: string;
  key?: string;
}

export interface FdicQuery {
  endpoint: 'financials' | 'failures';
  filters?: string;
  fields: readonly string[];
  sortBy: string;
  /** What tells one row from another. */
  keyOf: (row: FdicRow) => string;
}

interface Page {
  total: number;
  rows: FdicRow[];
}

interface Answer {
  meta?: { total?: unknown };
  data?: ({ data?: unknown } | null)[];
  errors?: ({ detail?: unknown } | null)[];
}

function answerOf(text: string): Answer {
  try {
    return (JSON.parse(text) as Answer | null) ?? {};
  } catch {
    return {};
  }
}

/** Adds the service's own account of a refusal, less any echo of the key. */
function explained(error: DownloadError, key?: string): DownloadError {
  const { errors } = answerOf(error.body);
  let details = Array.isArray(errors) ? errors.map((item) => String(item?.detail)).join('; ') : '';
  if (key) {
    const inQuery = new URLSearchParams({ key }).toString().slice('key='.length);
    for (const form of [key, inQuery, encodeURIComponent(key)]) details = details.replaceAll(form, '[key]');
  }
  const said = details ? ` It says ${quoted(details, 300)}.` : '';
  const advice = key ? ' Check FDIC_API_KEY.' : ' It may need a key, in FDIC_API_KEY.';
  const needsKey = error.status === 401 || error.status === 403;
  return new DownloadError(error.message + said + (needsKey ? advice : ''), error.status);
}

async function getPage({ client, base, key }: FdicService, query: FdicQuery, offset: number): Promise<Page> {
  const parameters = new URLSearchParams({
    ...(query.filters && { filters: query.filters }),
    fields: query.fields.join(','),
    sort_by: query.sortBy,
    sort_order: 'ASC', // the service refuses sort_by without it
    limit: query.fields.length > 250 ? '500' : '10000',
    offset: String(offset),
    format: 'json',
    ...(key && { api_key: key }),
  });
  const address = `${base}/${query.endpoint}`;
  const body = await client
    .get(`${address}?${parameters.toString()}`, { mostBytes: LARGEST_PAGE_BYTES })
    .catch((error: unknown) => {
      throw error instanceof DownloadError ? explained(error, key) : error;
    });
  const { meta, data } = answerOf(body.toString());
  const rows = Array.isArray(data) ? data.map((item) => item?.data) : [undefined];
  if (!Number.isInteger(meta?.total) || rows.some((row) => typeof row !== 'object' || row === null)) {
    throw new DownloadError(
      `${address} did not answer with the FDIC's JSON, which has meta.total and data[].data.`,
    );
  }
  return { total: meta?.total as number, rows: rows as FdicRow[] };
}

/** Every row of a query, whatever size of page the service grants, with the count and the keys confirmed. */
export async function getAllRows(service: FdicService, query: FdicQuery): Promise<FdicRow[]> {
  const fault = (what: string): DownloadError =>
    new DownloadError(`The FDIC's ${query.endpoint}${query.filters ? ` for ${query.filters}` : ''} ${what}.`);
  const rows = new Map<string, FdicRow>();
  let total: number | undefined;
  while (total === undefined || rows.size < total) {
    const page = await getPage(service, query, rows.size);
    total ??= page.total;
    if (page.total !== total) throw fault(`changed from ${total} to ${page.total} rows between pages`);
    if (page.rows.length === 0) break;
    for (const row of page.rows) {
      const key = query.keyOf(row);
      if (rows.has(key)) throw fault(`gave the row ${quoted(key)} twice, so another may be lost`);
      rows.set(key, row);
    }
  }
  if (rows.size !== total) throw fault(`gave ${rows.size} rows, of ${total} announced`);
  return [...rows.values()];
}
