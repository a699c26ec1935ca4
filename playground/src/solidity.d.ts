declare module '*.sol?contract' {
  const contract: import('./lib/contract.ts').Contract
  export default contract
}
