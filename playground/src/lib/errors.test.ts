import {
  InvalidArgumentError,
  MessageNotFoundError,
  UnknownDestinationError,
  YarTransferEndedError,
} from 'crossyard'
import * as devnetErrors from 'crossyard/devnet'
import {
  BaseError,
  ContractFunctionRevertedError,
  encodeErrorResult,
  InvalidInputRpcError,
  parseAbi,
  zeroHash,
} from 'viem'
import { expect, test } from 'vitest'
import { describeError, InputError } from './errors.ts'

const wrapped = (cause) => new BaseError('Transaction creation failed.', { cause })

test.each([
  new MessageNotFoundError('message', zeroHash),
  new UnknownDestinationError('YAR', 'Mars'),
  new YarTransferEndedError('cancelled'),
  new InvalidArgumentError('settings', 'expected less', 'Call `configure`.'),
  new devnetErrors.ConflictingOptionsError(['ismp.version: stored as 1, now 2']),
  new devnetErrors.DamagedStorageError('a record is missing'),
  new devnetErrors.InvalidArchiveError('it is cut short'),
  new devnetErrors.StorageFullError(new Error('QuotaExceededError')),
  new devnetErrors.UnsupportedByWalletError('sign', 'See `approveYarTx`.'),
  new devnetErrors.WorkerLoadError('it was blocked'),
])('$name is told without code, even inside another error', (error) => {
  expect(describeError(error)).toMatch(/^[A-Z][^`]+\.$/)
  expect(describeError(wrapped(error))).toBe(describeError(error))
})

test('an argument is named by its field', () => {
  const error = new InvalidArgumentError('recipient', 'it is the zero address')
  expect(describeError(error)).toBe('Recipient cannot be used: it is the zero address.')
})

test("a contract's refusal is one sentence", () => {
  const abi = parseAbi(['error TooLate(uint256 by)'])
  const revert = (data) =>
    wrapped(new ContractFunctionRevertedError({ abi, data, functionName: 'f' }))
  const tooLate = encodeErrorResult({ abi, args: [3n] })
  expect(describeError(revert(tooLate))).toBe('The contract refused: TooLate(3).')
  expect(describeError(revert('0x'))).toBe('The contract refused: reverted without a reason.')
})

test("a node's own reason is kept, and the class of error left out", () => {
  const refusal = new InvalidInputRpcError(new Error('nonce too low'))
  expect(describeError(wrapped(refusal))).toBe('nonce too low')
  expect(describeError(new InputError('Enter a number.'))).toBe('Enter a number.')
  expect(describeError('thrown text')).toBe('thrown text')
})
