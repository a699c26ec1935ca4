import * as v from 'valibot'
import {
  type Address,
  concat,
  decodeAbiParameters,
  encodeAbiParameters,
  type Hash,
  type Hex,
  hexToString,
  isAddressEqual,
  parseAbiParameters,
  size,
  slice,
  zeroAddress,
} from 'viem'
import { parseParameter } from '../../../rpc/handler.ts'
import { address, hash, stateMachine } from '../../schemas.ts'
import type { ChainModule } from '../chainModule.ts'
import { type AssetRecord, GatewayLedger } from './gatewayLedger.ts'

type GatewayOptions = {
  admin: Address
  assets: readonly AssetRecord[]
  /** The gateway of each other chain, by state machine id. */
  instances: ReadonlyMap<string, Address>
}

type Body = { amount: bigint; assetId: Hash; from: Address; to: Address }

/** As `TokenGateway.Body` in Solidity, whose words for accounts hold addresses. */
const bodyAbi = parseAbiParameters(
  '(uint256 amount, bytes32 assetId, bool redeem, address from, address to)',
)
const bodyLength = 161

const holding = { assetId: hash, account: address }
const movement = {
  assetId: hash,
  to: v.pipe(
    address,
    v.notValue<Address, Address, string>(zeroAddress, 'expected an address other than zero'),
  ),
  amount: v.pipe(v.bigint(), v.minValue(1n)),
}
const teleportSchema = v.object({
  ...movement,
  dest: stateMachine,
  timeout: v.optional(v.bigint()),
  fee: v.optional(v.bigint()),
})
const assetSchema = v.object({ symbol: v.string(), decimals: v.number() })

function decodeBody(body: Hex): Body {
  if (size(body) !== bodyLength || !body.startsWith('0x00'))
    throw new Error('The body is not a transfer.')
  return decodeAbiParameters(bodyAbi, slice(body, 1))[0]
}

/** The counterpart of TokenGateway.sol. */
export function createTokenGateway({ admin, assets, instances }: GatewayOptions): ChainModule {
  return {
    async genesis(context) {
      for (const asset of assets) await new GatewayLedger(context).add(asset)
    },

    async onAccept({ source, from, body }, context) {
      if (instances.get(hexToString(source))?.toLowerCase() !== from)
        throw new Error(`${from} is not the gateway of ${hexToString(source)}.`)
      const { assetId, to, amount } = decodeBody(body)
      await new GatewayLedger(context).give(assetId, to, amount)
    },

    async onTimeout(packet, context) {
      if (packet.kind !== 'postRequest') return
      const { assetId, from, amount } = decodeBody(packet.request.body)
      await new GatewayLedger(context).give(assetId, from, amount)
    },

    calls: {
      async teleport(args, context) {
        const { dest, timeout, fee, ...transfer } = parseParameter('args', teleportSchema, args)
        const to = instances.get(dest)
        if (!to) throw new Error(`${dest} has no token gateway.`)
        await new GatewayLedger(context).take(transfer.assetId, context.caller, transfer.amount)
        const encoded = encodeAbiParameters(bodyAbi, [
          { ...transfer, redeem: false, from: context.caller },
        ])
        await context.dispatcher.dispatchPost({
          dest,
          to,
          body: concat(['0x00', encoded]),
          timeout,
          fee,
        })
      },
      async transfer(args, context) {
        const { assetId, to, amount } = parseParameter('args', v.object(movement), args)
        const ledger = new GatewayLedger(context)
        await ledger.take(assetId, context.caller, amount)
        await ledger.give(assetId, to, amount)
      },
      addForeignAsset(args, context) {
        if (!isAddressEqual(context.caller, admin)) throw new Error('Only the admin adds assets.')
        return new GatewayLedger(context).add({
          ...parseParameter('args', assetSchema, args),
          isHome: false,
        })
      },
    },

    queries: {
      serves: (chain) => instances.has(chain),
      asset: (assetId, context) =>
        new GatewayLedger(context).describe(parseParameter('args', hash, assetId)),
      balance(args, context) {
        const { assetId, account } = parseParameter('args', v.object(holding), args)
        return new GatewayLedger(context).balanceOf(assetId, account)
      },
    },
  }
}
