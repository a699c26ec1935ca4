import {
  type Address,
  encodeAbiParameters,
  type Hash,
  type Hex,
  isHex,
  keccak256,
  parseAbiParameters,
  size,
} from 'viem'
import { InvalidArgumentError } from '../errors/input.ts'
import { assertAnotherChain, toAddress, toChainId, toUint } from './arguments.ts'

/** A call, native coin, or both, for an address on another chain. */
export type YarTx = {
  initialChainId: bigint
  /** Who calls `send`: a user or an app. */
  sender: Address
  /** Whose hub account pays. */
  payer: Address
  targetChainId: bigint
  target: Address
  /** Destination coin. The relayer fronts it and charges the payer. */
  value: bigint
  data: Hex
  /** Zero until `send` sets it. */
  _nonce: bigint
}

export type YarTxInput = {
  initialChainId: number | bigint
  sender: Address
  targetChainId: number | bigint
  target: Address
  value?: bigint | undefined
  data?: Hex | undefined
} & (
  | {
      /** Defaults to the sender. */
      payer?: Address | undefined
      _nonce?: bigint | undefined
      app?: undefined
      depositToYarAmount?: undefined
    }
  | {
      /** YAR's earlier layout: `app` sends, and `sender` pays. */
      app: Address
      /** `sendYarTx` deposits this. It is no part of the YarTX. */
      depositToYarAmount?: bigint | undefined
      payer?: undefined
      _nonce?: undefined
    }
)

/** As `YarLib.MAX_DATA_SIZE`: the hub must be able to store `data` in one transaction. */
export const maxYarDataSize = 16_384

/** Checks a YarTX and fills in its defaults. It also takes the field names of YAR's earlier layout. */
export function buildYarTx(input: YarTxInput): YarTx {
  const { app, sender, payer = sender, value = 0n, data = '0x', _nonce = 0n } = input
  if (app !== undefined && input.payer !== undefined)
    throw new InvalidArgumentError('payer', 'beside `app`, it is `sender` that pays')
  const yarTx = {
    initialChainId: toChainId('initialChainId', input.initialChainId),
    sender: app === undefined ? toAddress('sender', sender) : toAddress('app', app),
    payer: toAddress(input.payer === undefined ? 'sender' : 'payer', payer),
    targetChainId: toChainId('targetChainId', input.targetChainId),
    target: toAddress('target', input.target),
    value: toUint('value', value),
    data: toData(data),
    _nonce: toUint('_nonce', _nonce),
  }
  assertAnotherChain('targetChainId', yarTx.initialChainId, yarTx.targetChainId)
  return yarTx
}

function toData(data: Hex): Hex {
  if (!isHex(data) || data.length % 2 !== 0)
    throw new InvalidArgumentError('data', 'expected 0x and whole bytes in hex')
  if (size(data) > maxYarDataSize)
    throw new InvalidArgumentError('data', `it has more than ${maxYarDataSize} bytes`)
  return data
}

/** A YarTX as a function's one argument or result. */
export const yarTxParameters = /* @__PURE__ */ parseAbiParameters(
  '(uint256 initialChainId, address sender, address payer, uint256 targetChainId, address target, uint256 value, bytes data, uint256 _nonce)',
)

/** A YarTX's id. Its `_nonce` counts, so this names a message only once it is sent. */
export function hashYarTx(yarTx: YarTx): Hash {
  return keccak256(encodeAbiParameters(yarTxParameters, [yarTx]))
}
