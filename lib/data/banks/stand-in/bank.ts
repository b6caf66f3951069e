// An invented bank. Its numbers are chosen to look plausible and to give tests enough failures: such banks fail
// several times as often as real ones. Nothing is fitted.
import { type Quarter, yearOf } from '../../../numerics/quarters.js';
import type { Random } from '../../../numerics/random.js';
import { clamp, sum } from '../../../numerics/statistics.js';

/** Usual share of assets, the share of banks that hold any, risk weight, and yearly charge-off rates. */
// prettier-ignore
export const HOLDINGS = [
  { name: 'ci',           share: 0.09,  heldBy: 1,    weight: 1,   calm: 0.004,  crisis: 0.016 },
  { name: 'consumer',     share: 0.045, heldBy: 1,    weight: 1,   calm: 0.007,  crisis: 0.014 },
  { name: 'other',        share: 0.008, heldBy: 0.8,  weight: 1,   calm: 0.003,  crisis: 0.008 },
  { name: 'depository',   share: 0.005, heldBy: 0.1,  weight: 0.2, calm: 0.0005, crisis: 0.004 },
  { name: 'leases',       share: 0.01,  heldBy: 0.25, weight: 1,   calm: 0.003,  crisis: 0.008 },
  { name: 'agriculture',  share: 0.04,  heldBy: 0.6,  weight: 1,   calm: 0.002,  crisis: 0.003 },
  { name: 'construction', share: 0.05,  heldBy: 0.95, weight: 1,   calm: 0.002,  crisis: 0.05 },
  { name: 'nonfarm',      share: 0.14,  heldBy: 1,    weight: 1,   calm: 0.0015, crisis: 0.01 },
  { name: 'multifamily',  share: 0.016, heldBy: 0.8,  weight: 1,   calm: 0.001,  crisis: 0.011 },
  { name: 'farmland',     share: 0.04,  heldBy: 0.7,  weight: 1,   calm: 0.0005, crisis: 0.003 },
  { name: 'revolving',    share: 0.02,  heldBy: 0.75, weight: 1,   calm: 0.001,  crisis: 0.012 },
  { name: 'residential',  share: 0.16,  heldBy: 1,    weight: 0.5, calm: 0.001,  crisis: 0.007 },
  { name: 'cash',               share: 0.07,  heldBy: 1,   weight: 0.1, calm: 0, crisis: 0 },
  { name: 'fedFundsSold',       share: 0.025, heldBy: 0.7, weight: 0.2, calm: 0, crisis: 0 },
  { name: 'treasuries',         share: 0.015, heldBy: 0.5, weight: 0,   calm: 0, crisis: 0 },
  { name: 'agencies',           share: 0.07,  heldBy: 0.9, weight: 0.2, calm: 0, crisis: 0 },
  { name: 'municipals',         share: 0.05,  heldBy: 0.8, weight: 0.3, calm: 0, crisis: 0 },
  { name: 'mortgageSecurities', share: 0.08,  heldBy: 0.9, weight: 0.3, calm: 0, crisis: 0 },
] as const;

const LOAN_KINDS = 12;
const CONSTRUCTION = HOLDINGS.findIndex(({ name }) => name === 'construction');
const [WEIGHT, CALM, CRISIS] = (['weight', 'calm', 'crisis'] as const).map((key) =>
  Float64Array.from(HOLDINGS, (holding) => holding[key]),
);

/** Premises, intangibles and sundry assets, as a share of assets. */
export const FIXED_SHARE = 0.045;

/** Recoveries over gross charge-offs. */
export const RECOVERED = 0.15;

/** How far each year is from calm (0) towards the worst of the crisis (1). */
// prettier-ignore
const STRESS: Record<number, number | undefined> = {
  1992: 0.3, 1993: 0.15, 2001: 0.12, 2002: 0.12, 2007: 0.15, 2008: 0.65, 2009: 1, 2010: 0.9, 2011: 0.6, 2012: 0.35,
  2013: 0.15, 2020: 0.1,
};

/** A bank as it stands at the end of a quarter. Flows are for the year to date. */
export class SimulatedBank {
  assets: number;
  equity: number;
  allowance = 0;
  /** Loans 90 days late or not accruing. */
  troubledLoans = 0;
  /** Loans 30 to 89 days late. */
  lateLoans = 0;
  otherRealEstate = 0;
  loans = 0;
  rwa = 0;
  netInterestIncome = 0;
  pretaxIncome = 0;
  netIncome = 0;
  provisions = 0;
  /** In the order of `HOLDINGS`. */
  readonly holdings = new Float64Array(HOLDINGS.length);
  readonly chargeOffs = new Float64Array(LOAN_KINDS);
  /** Deposits over liabilities, and the insured part of them. */
  readonly depositShare: number;
  readonly insuredShare: number;

  private readonly tastes: Float64Array;
  private readonly usualTastes: Float64Array;
  private readonly targetCapital: number;
  private readonly margin: number;
  private readonly usualGrowth: number;
  private readonly laxity: number;
  /** Log of a passing multiplier on loss rates. */
  private trouble = 0;
  private addedToAllowance = 0;

  constructor(
    private readonly random: Random,
    opened: Quarter,
  ) {
    const appetite = random.normal();
    const size =
      11 + 0.04 * (yearOf(opened) - 1992) + 0.9 * random.normal() + 0.8 * (random.exponential() - 1);
    this.assets = Math.exp(size);
    this.targetCapital = 0.065 + 0.033 * Math.exp(0.5 * random.normal() - 0.15 * appetite);
    this.equity = this.assets * this.targetCapital;
    this.margin = 0.037 + 0.005 * random.normal();
    this.usualGrowth = 0.011 + 0.005 * appetite;
    this.laxity = 0.25 * appetite + 0.35 * random.normal() - 0.35;
    this.depositShare = 1 - 0.2 * random.uniform() ** 2;
    this.insuredShare = clamp(0.82 - 0.04 * (size - 11) + 0.07 * random.normal(), 0.3, 0.99);
    this.usualTastes = Float64Array.from(HOLDINGS, ({ share, heldBy }, kind) => {
      const tilt = kind === CONSTRUCTION ? 0.7 : kind < LOAN_KINDS ? 0 : -0.2;
      return random.uniform() < heldBy ? share * Math.exp(0.65 * random.normal() + tilt * appetite) : 0;
    });
    this.tastes = this.usualTastes.slice();
  }

  /** Moves the bank on by a quarter. */
  advance(quarter: Quarter): void {
    const { random } = this;
    const stress = STRESS[yearOf(quarter)] ?? 0;
    const weak = this.equity < 0.75 * this.targetCapital * this.assets;
    this.assets *= 1 + (weak ? -0.01 : this.usualGrowth) + 0.025 * random.normal();
    if (!weak && random.uniform() < 0.005) {
      const takeover = 1.1 + 0.4 * random.uniform();
      this.assets *= takeover;
      this.equity *= 1 + 0.8 * (takeover - 1);
    }
    this.trouble = 0.92 * this.trouble + 0.2 * random.normal();
    if (random.uniform() < 0.012) this.trouble += 2 + 3 * random.uniform();
    if (quarter % 4 === 0) {
      this.chargeOffs.fill(0);
      this.netInterestIncome = this.pretaxIncome = this.netIncome = this.provisions = 0;
    }
    this.reserve();
    this.allocate();
    this.earn(stress, weak);
  }

  /** The allowance and foreclosed real estate follow last quarter's troubled loans. */
  private reserve(): void {
    const allowance = 0.011 * (this.loans || 0.6 * this.assets) + 0.15 * this.troubledLoans;
    this.addedToAllowance = this.loans > 0 ? allowance - this.allowance : 0;
    this.allowance = allowance;
    this.otherRealEstate = Math.min(
      0.85 * this.otherRealEstate + 0.05 * this.troubledLoans,
      0.1 * this.assets,
    );
  }

  /** Each holding drifts about its usual share, and now and then jumps. */
  private allocate(): void {
    const { tastes, usualTastes, holdings, random } = this;
    let total = 0;
    for (let kind = 0; kind < tastes.length; kind++) {
      if (tastes[kind] === 0) continue;
      const draw = random.uniform();
      const shock = draw < 0.02 ? 1.2 + 20 * draw : draw > 0.985 ? 0.7 : 0.94 + 0.12 * draw;
      total += tastes[kind] = (0.96 * tastes[kind] + 0.04 * usualTastes[kind]) * shock;
    }
    const scale = (this.assets * (1 - FIXED_SHARE) - this.otherRealEstate + this.allowance) / total;
    this.rwa = this.assets * FIXED_SHARE + this.otherRealEstate;
    this.loans = 0;
    for (let kind = 0; kind < tastes.length; kind++) {
      holdings[kind] = scale * tastes[kind];
      this.rwa += WEIGHT[kind] * holdings[kind];
      if (kind < LOAN_KINDS) this.loans += holdings[kind];
    }
  }

  /** Books the quarter's losses and income. */
  private earn(stress: number, weak: boolean): void {
    const { holdings, random, assets, otherRealEstate } = this;
    const multiplier = Math.exp(this.laxity + this.trouble) / 4;
    const luck = 0.3 + 1.4 * random.uniform();
    let expected = 0;
    for (let kind = 0; kind < LOAN_KINDS; kind++) {
      const loss = holdings[kind] * Math.min(0.025, (CALM[kind] + stress * CRISIS[kind]) * multiplier);
      expected += loss;
      this.chargeOffs[kind] += luck * loss;
    }
    this.troubledLoans = 0.6 * this.troubledLoans + 0.4 * 10 * expected;
    this.lateLoans = (0.004 * this.loans + 3 * expected) * (0.5 + random.uniform());
    const provision = (1 - RECOVERED) * luck * expected + this.addedToAllowance;

    const interest = (this.margin * (assets - this.troubledLoans - otherRealEstate)) / 4;
    const overhead =
      (assets * (0.3 * this.margin + 0.011 + 0.004 * random.normal())) / 4 + 0.04 * otherRealEstate;
    const pretax = interest - overhead - provision;
    const net = pretax > 0 ? 0.72 * pretax : pretax;
    this.netInterestIncome += interest;
    this.provisions += provision;
    this.pretaxIncome += pretax;
    this.netIncome += net;

    // Profits are kept until capital reaches its target, and a weak bank sometimes finds new owners' money.
    this.equity += net;
    const shortfall = this.targetCapital * assets - this.equity;
    if (shortfall < 0) this.equity += 0.3 * shortfall;
    else if (weak && random.uniform() < 0.07) this.equity += 0.8 * shortfall;
  }

  /** Whether the bank leaves during the next quarter. Thin capital and bad loans close it, and so can bad luck. */
  exit(): 'fails' | 'merges' | undefined {
    const cushion = (this.equity - 0.15 * this.troubledLoans) / this.assets;
    const draw = this.random.uniform();
    if (draw < 0.0002 + 1 / (1 + Math.exp((cushion + 0.005) / 0.009))) return 'fails';
    return draw > 0.994 ? 'merges' : undefined;
  }

  /** What its failure costs the insurer. */
  cost(): number {
    const lost = 0.3 * this.holdings[CONSTRUCTION] + 0.6 * (this.troubledLoans + this.otherRealEstate);
    const rate = 0.12 + (lost - this.equity) / this.assets + 0.07 * this.random.normal();
    return clamp(rate, 0, 0.7) * this.assets;
  }

  get deposits(): number {
    return this.depositShare * (this.assets - this.equity);
  }

  get totalChargeOffs(): number {
    return sum(this.chargeOffs);
  }
}
