import { custom } from 'viem'
import { expect, test, vi } from 'vitest'
import { RpcError } from '../rpc/errors.ts'
import { StorageError, StorageFullError } from '../store/errors.ts'
import * as publicErrors from './publicErrors.ts'
import { fromOutcome, toOutcome } from './wire.ts'

async function posted(error) {
  const outcome = structuredClone(await toOutcome(Promise.reject(error)))
  return Promise.resolve(outcome)
    .then(fromOutcome)
    .catch((received) => received)
}

test('an error keeps its code, data and cause', async () => {
  const cause = new TypeError('inner')
  expect(
    await posted(new RpcError(3, 'execution reverted', { data: '0x1234', cause })),
  ).toMatchObject({
    message: 'execution reverted',
    code: 3,
    data: '0x1234',
    cause: { name: 'TypeError', message: 'inner' },
  })
})

test('a revert is not retried by a viem transport that retries', async () => {
  const revert = new RpcError(3, 'execution reverted', { data: '0x1234' })
  for (const error of [revert, await posted(revert)]) {
    const request = vi.fn().mockRejectedValue(error)
    const failure = await custom({ request })({})
      .request({ method: 'eth_call' })
      .catch((thrown) => thrown)
    expect(failure).toMatchObject({ code: 3, data: '0x1234', message: 'execution reverted' })
    expect(failure).toBeInstanceOf(RpcError)
    expect(request).toHaveBeenCalledOnce()
  }
})

test('a public error keeps its class', async () => {
  const received = await posted(
    new StorageFullError(new DOMException('full', 'QuotaExceededError')),
  )
  expect(received).toBeInstanceOf(StorageFullError)
  expect(received).toBeInstanceOf(StorageError)
  expect(received.walk().name).toBe('QuotaExceededError')
})

test('each public error is named after its class', () => {
  const { StorageError: _base, ...kinds } = publicErrors
  for (const [name, Kind] of Object.entries(kinds)) expect(new Kind([], []).name).toBe(name)
})
