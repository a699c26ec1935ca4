import { expect, onTestFinished, test, vi } from 'vitest'
import { Link } from './link.ts'

test('a listener that throws is reported on its own, and does not fail the call', async () => {
  const reported = []
  vi.stubGlobal('queueMicrotask', (task) => reported.push(task))
  onTestFinished(() => vi.unstubAllGlobals())
  const open = async (_request, onEvent) => ({
    async call() {
      onEvent({ type: 'changed' })
      return 'mined'
    },
  })
  const link = new Link(open, {})
  link.watchChanges(() => {
    throw new Error('A bug in the page')
  })
  expect(await link.call(1, { method: 'evm_mine' })).toBe('mined')
  expect(reported[0]).toThrow('A bug in the page')
})
