import {
  type Abi,
  type Account,
  type Address,
  type BaseError,
  type Client,
  decodeAbiParameters,
  getContractError,
  type Hex,
} from 'viem'
import { call, getCode } from 'viem/actions'
import { findFailure } from '../../actions/decodeRevert.ts'
import { type ClientsParameter, resolveClients } from '../../clients/clients.ts'
import { insist } from '../../clients/lag.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { MissingAccountError } from '../../errors/wallet.ts'
import { toAddress, toOwnChainId, toUint } from '../arguments.ts'
import { assertReceiver } from '../assertReceiver.ts'
import {
  type ContractCall,
  encodeCall,
  type WriteFunctionArgs,
  type WriteFunctionName,
} from '../contractCall.ts'
import { hasAdditions } from '../contracts.ts'
import { NoYarTxError, YarUnsupportedError } from '../errors.ts'
import { type YarTx, yarTxParameters } from '../yarTx.ts'
import { quoteYarTx, type YarQuote } from './quoteYarTx.ts'

export type QuoteYarAppCallParameters<
  abi extends Abi | readonly unknown[] = Abi,
  functionName extends WriteFunctionName<abi> = WriteFunctionName<abi>,
  args extends WriteFunctionArgs<abi, functionName> = WriteFunctionArgs<abi, functionName>,
> = ContractCall<abi, functionName, args> &
  ClientsParameter & {
    /** Source coin for the app. */
    value?: bigint | undefined
    /** Who calls. Defaults to the client's account. */
    account?: Account | Address | undefined
  }

/** Simulates a call to an app, which must return the YarTX that it sends, and quotes that. */
export async function quoteYarAppCall<
  const abi extends Abi | readonly unknown[],
  functionName extends WriteFunctionName<abi>,
  const args extends WriteFunctionArgs<abi, functionName>,
>(
  client: Client,
  parameters: QuoteYarAppCallParameters<abi, functionName, args>,
): Promise<YarQuote> {
  const appCall = parameters as QuoteYarAppCallParameters
  const { account = client.account, value = 0n } = appCall
  if (!account) throw new MissingAccountError()
  const to = toAddress('address', appCall.address)
  const request = { account, to, data: encodeCall(appCall), value: toUint('value', value) }
  // A backend that lacks a new app answers with nothing.
  const simulating = insist(
    [client],
    () => call(client, request),
    ({ data }) => data,
  )
  const { data = '0x' } = await simulating.catch(async (error: BaseError) => {
    const cause = getContractError(error, { ...appCall, args: appCall.args })
    if (!(await lacksDepositAndSend(client, value, error))) throw cause
    const advice = 'An app that extends `YarApp` deposits coin that way. Leave out `value`.'
    throw new YarUnsupportedError('`depositAndSend`', advice, cause)
  })
  if (data === '0x' && !(await getCode(client, { address: to })))
    throw new InvalidArgumentError(
      'address',
      `there is no contract at ${to} on ${client.chain?.name ?? 'this chain'}`,
    )
  const yarTx = decodeYarTx(data)
  if (yarTx?.initialChainId !== toOwnChainId(client)) throw new NoYarTxError(to, 'return')
  return quoteAppYarTx(client, yarTx, appCall)
}

/** Quotes a YarTX of an app, whose peer must exist. */
export async function quoteAppYarTx(
  client: Client,
  yarTx: YarTx,
  { clients }: ClientsParameter,
): Promise<YarQuote> {
  if (yarTx.data !== '0x')
    await assertReceiver(
      resolveClients(client, { clients }),
      yarTx,
      'Deploy the app there, and give this one its address with `setPeer`.',
    )
  return quoteYarTx(client, { yarTx: { ...yarTx, _nonce: 0n }, clients })
}

/** Calling a function that a contract lacks reverts without a reason. */
async function lacksDepositAndSend(
  client: Client,
  value: bigint,
  error: unknown,
): Promise<boolean> {
  const failure = findFailure(error)
  return value > 0n && failure?.data === '0x' && !failure.halt && !(await hasAdditions(client))
}

function decodeYarTx(data: Hex): YarTx | undefined {
  try {
    return decodeAbiParameters(yarTxParameters, data)[0]
  } catch {
    return undefined
  }
}
