import { FDIC_FIELDS } from '../../lib/data/banks/fdic-fields.js';
import { serve } from './support.js';

/** Invented banks, in no order of certificate. */
function financials(dates, banks) {
  return dates.flatMap((REPDTE) =>
    Array.from({ length: banks }, (_, i) => ({
      ...Object.fromEntries(FDIC_FIELDS.map((field) => [field, 10])),
      ...{ CERT: banks - i, RSSDID: 500 + banks - i, REPDTE, ID: `${banks - i}_${REPDTE}` },
      ...{
        NAME: i === 0 ? '=OAK, "THE" BANK' : `INVENTED BANK ${i}`,
        STALP: 'IA',
        BKCLASS: 'NM',
        ESTYMD: '19500101',
      },
      ...{ ASSET: 1000 * (banks - i), NETINC: -5, ORE: i % 2 ? 7 : null },
    })),
  );
}

const failure = {
  FIN: '1',
  CITYST: 'ELM, IA',
  CHCLASS1: 'NM',
  RESTYPE1: 'PA',
  SAVR: 'DIF',
  QBFASSET: 9,
  QBFDEP: 8,
};
const failures = [
  {
    ...failure,
    ID: '1',
    CERT: 3,
    NAME: 'ASH BANK',
    FAILDATE: '1/16/2009',
    RESTYPE: 'ASSISTANCE',
    COST: null,
  },
  { ...failure, ID: '2', CERT: 3, NAME: 'ASH BANK', FAILDATE: '4/30/2010', RESTYPE: 'FAILURE', COST: 2 },
  {
    ...failure,
    ID: '3',
    CERT: null,
    NAME: 'OLD BANK',
    FAILDATE: '5/28/1934',
    RESTYPE: 'FAILURE',
    COST: null,
  },
];

/**
 * The BankFind API on loopback, after its specification and its reported quirks: 10 rows unless a limit is given,
 * unknown and empty fields left out, REPDTE matched only as YYYYMMDD, and refusals as 400 with errors[].detail.
 * `intercept` may answer a request itself by returning true, and `alter` may spoil an answer.
 */
export function serveFdic({
  dates = ['20061231', '20070331'],
  banks = 25,
  pageSize = 10,
  key,
  intercept,
  alter,
} = {}) {
  const tables = { '/banks/financials': financials(dates, banks), '/banks/failures': failures };
  return serve((url, response) => {
    if (intercept?.(url, response)) return;
    const send = (status, body) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    const refuse = (detail, status = 400) => send(status, { errors: [{ status, detail }] });
    const query = Object.fromEntries(url.searchParams);
    const fields = query.fields?.split(',') ?? [];
    const [limit, offset] = [Number(query.limit ?? 10), Number(query.offset ?? 0)];
    if (!tables[url.pathname]) return refuse('no such endpoint', 404);
    if (key && query.api_key !== key) return refuse(`the key ${query.api_key} is not valid`, 403);
    if (query.sort_by && !query.sort_order) return refuse('sort_by needs sort_order');
    if (limit > (fields.length > 250 ? 500 : 10_000)) return refuse('limit is too large');

    const [field, value] = query.filters?.split(':') ?? [];
    const matching = tables[url.pathname].filter((row) => !field || String(row[field]) === value);
    if (query.sort_by) matching.sort((a, b) => (a[query.sort_by] < b[query.sort_by] ? -1 : 1));
    const data = matching.slice(offset, offset + Math.min(limit, pageSize)).map((row) => ({
      data: Object.fromEntries(
        [...fields, 'ID'].filter((name) => row[name] != null).map((name) => [name, row[name]]),
      ),
      score: 0,
    }));
    const answer = {
      meta: { total: matching.length, parameters: query },
      data,
      totals: { count: matching.length },
    };
    if (url.pathname.endsWith('financials')) alter?.(answer, offset);
    send(200, answer);
  });
}
