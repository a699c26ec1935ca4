import { randomUUID } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { link, mkdir, rename, rm, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import { getSystemErrorMap } from 'node:util'

/** What the system says, without Node's code and call name. */
export function reasonOf(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException
  return getSystemErrorMap().get(errno)?.[1] ?? message
}

/** A pipe or a device may never end. */
const mostMebibytes = 64

/** `-` is standard input. */
export async function readBytes(file: string): Promise<Uint8Array> {
  try {
    const chunks: Buffer[] = []
    let length = 0
    for await (const chunk of file === '-' ? process.stdin : createReadStream(file)) {
      length += chunk.length
      if (length > mostMebibytes * 2 ** 20) throw new Error(`it has over ${mostMebibytes} MiB`)
      chunks.push(chunk)
    }
    return Buffer.concat(chunks)
  } catch (cause) {
    throw new Error(`Cannot read ${file}: ${reasonOf(cause)}.`, { cause })
  }
}

export function writeText(file: string, text: string): Promise<void> {
  return writeWhole(file, text, 0o666, rename)
}

/** Only its owner can read it. Fails if the file exists, so that no key is ever lost. */
export function writeSecret(file: string, text: string): Promise<void> {
  return writeWhole(file, text, 0o600, link)
}

/** A crash leaves the whole file or none of it. */
async function writeWhole(
  file: string,
  text: string,
  mode: number,
  place: (draft: string, file: string) => Promise<void>,
): Promise<void> {
  const draft = `${file}.${randomUUID()}.tmp`
  try {
    await mkdir(dirname(file), { recursive: true })
    await writeFile(draft, text, { mode, flag: 'wx', flush: true })
    await place(draft, file).finally(() => rm(draft, { force: true }))
  } catch (cause) {
    throw new Error(`Cannot write ${file}: ${reasonOf(cause)}.`, { cause })
  }
}
