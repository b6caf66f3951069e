import type { Command } from 'commander';
import { rm } from 'node:fs/promises';
import { packagePath } from '../data/files.js';
import { CELL_SECONDS, runNotebooks } from './replicate.js';

export function register(program: Command): void {
  program
    .command('refresh')
    .description("rewrite the repository's notebooks, figures and estimates from real data")
    .argument('[notebooks...]', 'names such as bankcar (default: all)')
    .action(async (notebooks: string[]) => {
      const { adoptResults, checkRefreshable } = await import('../workbook/refresh.js');
      checkRefreshable(notebooks);
      // An earlier run may have left estimates from stand-ins.
      await rm(packagePath('out', 'estimates'), { recursive: true, force: true });
      // The comparison reads the others' scorecard, so it runs once they are adopted.
      const names =
        notebooks.length > 0 ? notebooks : (await import('../workbook/catalogue.js')).shippedNotebooks();
      const rounds = [false, true].map((isLast) =>
        names.filter((name) => (name === 'comparison') === isLast),
      );
      for (const round of rounds.filter(({ length }) => length > 0)) {
        const { results } = await runNotebooks(round, { out: packagePath('out'), timeout: CELL_SECONDS });
        if (results.some(({ failure }) => failure)) return;
        await adoptResults(results, packagePath('out'));
      }
    });
}
