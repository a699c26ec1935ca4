import {
  decodeRevert,
  type HandlerRefusedError,
  type InvalidArgumentError,
  type Revert,
} from 'crossyard'
import { type Abi, BaseError, type ContractFunctionRevertedError } from 'viem'

/** What a person typed or chose cannot be used. The message says how to put it right. */
export class InputError extends Error {
  override name = 'InputError'
}

/** An error and its causes, the outermost first. */
function causesOf(error: unknown): Error[] {
  const causes = new Set<Error>()
  for (let cause = error; cause instanceof Error && !causes.has(cause); cause = cause.cause)
    causes.add(cause)
  return [...causes]
}

/** By name, since an error from the worker or a wallet has lost its class. */
export function findCause<cause extends Error>(error: unknown, name: string): cause | undefined {
  return causesOf(error).find((cause) => cause.name === name) as cause | undefined
}

/** Why a call failed, to follow a colon. `abi` names errors that the SDK does not know. */
export function describeRevert(revert: Revert, abi: Abi = []): string {
  return decodeRevert(revert, abi).description.replace(/\.$/, '')
}

function describeContractRevert({ raw = '0x', data }: ContractFunctionRevertedError): string {
  if (data?.errorName === 'ERC20InsufficientBalance')
    return 'The contract tried to move more of a token than its owner holds.'
  if (data?.errorName === 'ERC20InsufficientAllowance')
    return 'The contract tried to spend more of a token than it has been allowed to.'
  return `The contract refused: ${describeRevert(decodeRevert(raw, data ? [data.abiItem] : []))}.`
}

/** The SDK's arguments, by the labels of the fields that they come from. */
const fieldLabels: Record<string, string> = {
  address: 'Contract',
  amount: 'Amount',
  asset: 'Token',
  body: 'Body',
  data: 'The call',
  fee: "Relayer's fee",
  keys: 'Storage slot',
  name: 'Name',
  recipient: 'Recipient',
  seconds: 'Skip',
  settings: 'Margin or Latency',
  target: 'Recipient',
  targetChain: 'To',
  timeout: 'Timeout',
  to: 'The receiving address',
  token: 'Token',
  value: 'Amount',
}

function describeArgument({ argument, shortMessage }: InvalidArgumentError): string {
  const problem = shortMessage.slice(shortMessage.indexOf(':') + 1).trim()
  return `${fieldLabels[argument] ?? 'A value'} cannot be used: ${problem}`
}

const reload = 'Reload the page. What the network has stored is safe.'
const dropped = 'No chain holds this message. A reorg, a revert or a reset may have dropped it.'

/** The page's words for errors whose own words are for programmers. The first that fits is used. */
const wordings: Record<string, string | ((error: never) => string)> = {
  UserRejectedRequestError: 'You rejected the request in your wallet, so nothing was sent.',
  StorageFullError:
    'The browser has no room left, so this change was not made. Free some space, or Export and then Reset under Controls.',
  StorageFailedError: `The browser's storage failed. ${reload}`,
  StorageUnavailableError:
    'This browser does not let the page store its network. Allow site data, and open the page on its own, over HTTPS or from localhost.',
  StorageLockedError: 'Another tab has this network open. Close it first.',
  DamagedStorageError: 'What this browser has stored of the network is damaged.',
  NewerFormatError: 'A newer Crossyard stored this network, so this page cannot open it.',
  InvalidArchiveError:
    'That is not a whole network file, so nothing was changed. Choose one that Export wrote.',
  ConflictingOptionsError:
    "That network has other chains or settings than the playground's, so it was not opened.",
  MissingModuleError: 'That network has a parachain with modules that the playground lacks.',
  UnknownSnapshotError: 'That snapshot is gone. A revert uses up its snapshot and all later ones.',
  CallInterruptedError:
    'The tab that ran the network went away, so this may not have happened. Look before you repeat it.',
  CallAbandonedError: 'A reset, an import or a revert cut this short.',
  DevnetUnresponsiveError:
    'The network does not answer, so this may not have happened. Close its other tabs, or reload the page.',
  WalletUnresponsiveError: 'Your wallet does not answer. Open its extension, or reload the page.',
  DevnetClosedError: `The network has stopped. ${reload}`,
  UnsupportedByWalletError:
    'Your wallet cannot do this on a network in a tab. Connect the built-in one under Wallet.',
  WalletNotConnectedError: 'The wallet is not connected. Connect it under Wallet.',
  ConnectorNotConnectedError: 'The wallet is not connected. Connect it under Wallet.',
  WrongChainError: 'Another action moved the wallet to another chain. Try again.',
  MessageNotFoundError: dropped,
  MessageDroppedError: dropped,
  TransactionFailedError:
    'The transaction did not go through, and cost at most its gas. Try again to see why.',
  UnknownDestinationError: 'No message can reach that chain from here.',
  MissingClientError: 'This network has no such chain.',
  IsmpMessageFinishedError: 'The message has ended meanwhile, so there is nothing left to do.',
  IsmpMessageNotReadyError: 'The message is not ready for that. Its page says what it waits for.',
  HandlerRefusedError: ({ revert }: HandlerRefusedError) =>
    `The ISMP handler refused: ${describeRevert(revert)}.`,
  InsufficientYarDepositError: 'The deposit does not hold that much any more.',
  YarPermitExpiredError: 'The permit ran out before it was used. Sign a new one.',
  YarTransferEndedError: 'The transfer has arrived or been refunded meanwhile.',
  NoYarTxError: 'That function sent no YarTX, though it is declared to return one.',
  InvalidArgumentError: describeArgument,
  ContractFunctionRevertedError: describeContractRevert,
  ContractFunctionZeroDataError: 'There is no such contract at that address, on that chain.',
}

/** The cause in a sentence or two. */
export function describeError(error: unknown): string {
  if (error instanceof InputError) return error.message
  for (const [name, wording] of Object.entries(wordings)) {
    const cause = findCause(error, name)
    if (cause) return typeof wording === 'string' ? wording : wording(cause as never)
  }
  // viem's wrappers name only the class of a refusal, and a last cause may be the platform's.
  const causes = causesOf(error)
  const cause = causes.findLast((one) => one instanceof BaseError) ?? causes[0]
  if (!cause) return String(error)
  const text = cause instanceof BaseError ? describeUnknown(cause) : cause.message
  return text.replace(/\s+/g, ' ').trim()
}

/** Without the advice, which is for programmers. */
function describeUnknown({ shortMessage, details, cause }: BaseError): string {
  const isWrapper = cause !== undefined && details && !details.includes(shortMessage)
  return isWrapper ? details : shortMessage
}
