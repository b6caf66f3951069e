declare module 'jstat' {
  interface Family<Parameters extends number[]> {
    cdf(x: number, ...parameters: Parameters): number;
    inv(probability: number, ...parameters: Parameters): number;
  }
  const jStat: {
    studentt: Family<[degrees: number]>;
    chisquare: Family<[degrees: number]>;
    centralF: Family<[numeratorDegrees: number, denominatorDegrees: number]>;
    beta: Family<[alpha: number, beta: number]>;
    gammaln(x: number): number;
  };
  export default jStat;
}
