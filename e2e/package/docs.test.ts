import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { projectRoot } from '../../.scripts/paths.ts'

const read = (path) => readFileSync(join(projectRoot, path), 'utf8')
const unindented = (text) => text.replace(/^ +/gm, '')

test.each(['docs/dapp.md', 'docs/testing.md'])(
  'the code in %s is from files that tests run',
  (page) => {
    const blocks = [
      ...read(page).matchAll(/(?:<!-- from (\S+) -->\n)?```(?:[jt]sx?|html)\n(.*?)```/gs),
    ]
    expect(blocks).not.toEqual([])
    for (const [, source, code] of blocks) {
      expect(source, `This block names no source:\n${code}`).toBeDefined()
      expect(unindented(read(source))).toContain(unindented(code))
    }
  },
)
