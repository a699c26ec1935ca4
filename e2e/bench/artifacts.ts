import { compileFile } from '../support/solidity.ts'

export const { BenchToken: token, Burst: burst } = compileFile('e2e/contracts/Bench.sol')
export const { Ping: ping } = compileFile('e2e/contracts/ismp/Ping.sol')
