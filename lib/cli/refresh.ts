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
      const { results } = await runNotebooks(notebooks, { out: packagePath('out'), timeout: CELL_SECONDS });
      if (results.every(({ failure }) => !failure)) await adoptResults(results, packagePath('out'));
    });
}
