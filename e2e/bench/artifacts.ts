import { compileFile } from '../support/solidity.ts'

export const { BenchToken: token } = compileFile('e2e/contracts/bench/BenchToken.sol')
export const { Burst: burst } = compileFile('e2e/contracts/bench/Burst.sol')
export const { Ping: ping } = compileFile('e2e/contracts/ismp/Ping.sol')
