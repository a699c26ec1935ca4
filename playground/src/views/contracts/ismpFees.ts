// An ISMP app pays the host in the fee token: the caller's, or its own.
import type { DevnetChain } from 'crossyard/devnet'
import { type Abi, decodeFunctionData, erc20Abi, isAddressEqual, parseUnits } from 'viem'
import { functionsOf } from '../../lib/abiForm.ts'
import { tryDecoding } from '../../lib/decode.ts'
import { devnet, feeToken } from '../../network/devnet.ts'
import { allFrames, type Call, traceCall } from '../../network/trace.ts'

/** What the playground gives an app for the messages that it sends by itself, such as answers. */
export const stake = parseUnits('100', feeToken.decimals)

export function isIsmpApp({ abi }: { abi: Abi }): boolean {
  return functionsOf(abi).some(({ name }) => name === 'onAccept')
}

/** What an app would take of its caller's fee tokens in `call`, if it is not allowed that much. */
export async function findLackingAllowance(
  chain: DevnetChain,
  call: Call,
): Promise<bigint | undefined> {
  const { address } = chain.contracts.feeToken
  let taken = 0n
  for (const { from, to, input } of allFrames(await traceCall(chain.id, call))) {
    if (!to || !isAddressEqual(to, address) || !isAddressEqual(from, call.to)) continue
    const asked = tryDecoding(() => decodeFunctionData({ abi: erc20Abi, data: input }))
    if (asked?.functionName === 'transferFrom' && isAddressEqual(asked.args[0], call.from))
      taken += asked.args[2]
  }
  const allowed = await devnet.client(chain.id).readContract({
    address,
    abi: erc20Abi,
    functionName: 'allowance',
    args: [call.from, call.to],
  })
  return taken > allowed ? taken : undefined
}
