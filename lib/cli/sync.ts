import { type Command, Option } from 'commander';
import { packagePath } from '../data/files.js';
import type { Side } from '../workbook/sync.js';

export function register(program: Command): void {
  program
    .command('sync')
    .description("make a notebook's .ts and .ipynb files hold the same cells")
    .argument('[notebooks...]', 'names such as bankcar, or paths (default: all)')
    .addOption(
      new Option('--from <side>', 'the file to copy from (default: the newer)').choices(['ts', 'ipynb']),
    )
    .action(async (choices: string[], { from }: { from?: Side }) => {
      const shipped = (await import('../workbook/catalogue.js')).shippedNotebooks();
      const { syncPair } = await import('../workbook/sync.js');
      for (const choice of choices.length > 0 ? choices : shipped) {
        const stem = shipped.includes(choice)
          ? packagePath('notebooks', choice)
          : choice.replace(/\.(ts|ipynb)$/, '');
        const written = await syncPair(stem, from);
        console.log(written ? `Wrote ${written}` : `${choice} is in step.`);
      }
    });
}
