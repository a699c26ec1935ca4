import { expect, test } from 'vitest'
import { readBytes } from './files.ts'

test.skipIf(process.platform === 'win32')('a file that never ends is refused', async () => {
  await expect(readBytes('/dev/zero')).rejects.toThrow('Cannot read /dev/zero: it has over 64 MiB.')
})
