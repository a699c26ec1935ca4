import { paramsBlock } from '@ethereumjs/block'
import { Common, Mainnet, type ParamsDict } from '@ethereumjs/common'
import { paramsEVM } from '@ethereumjs/evm'
import { paramsTx } from '@ethereumjs/tx'
import { calculateSigRecovery, concatBytes, setLengthLeft } from '@ethereumjs/util'
import { paramsVM } from '@ethereumjs/vm'
import { keccak256 } from '../../utils/keccak.ts'
import { recoverPublicKey } from '../../utils/recover.ts'
import type { Hardfork } from '../config.ts'
import { kzg } from './kzg.ts'

function remember<key, value>(memo: Map<key, value>, key: key, value: value): value {
  memo.set(key, value)
  return value
}

function ecrecover(
  hash: Uint8Array,
  v: bigint,
  r: Uint8Array,
  s: Uint8Array,
  chainId?: bigint,
): Uint8Array {
  const signature = concatBytes(setLengthLeft(r, 32), setLengthLeft(s, 32))
  return recoverPublicKey(hash, signature, Number(calculateSigRecovery(v, chainId)))
}

/**
 * The settings of a chain that has one hardfork for life. The library copies and rebuilds its
 * `Common` for each transaction and header, and searches it for each opcode; this one is shared and
 * remembers its answers.
 */
export class FixedCommon extends Common {
  readonly #eips = new Map<number, boolean>()
  readonly #params = new Map<string, bigint>()

  constructor(chainId: number, hardfork: Hardfork) {
    const hardforks = Mainnet.hardforks.map(({ name }) => ({ name, block: 0 }))
    super({
      chain: { ...Mainnet, name: 'crossyard', chainId, hardforks },
      hardfork,
      customCrypto: { keccak256, ecrecover, kzg },
    })
    for (const params of [paramsTx, paramsBlock, paramsEVM, paramsVM]) super.updateParams(params)
  }

  override copy(): Common {
    return this
  }

  /** Each package offers its parameters again, and has them already. */
  override updateParams(_params: ParamsDict): void {}

  override isActivatedEIP(eip: number): boolean {
    return this.#eips.get(eip) ?? remember(this.#eips, eip, super.isActivatedEIP(eip))
  }

  override param(name: string): bigint {
    return this.#params.get(name) ?? remember(this.#params, name, super.param(name))
  }
}
