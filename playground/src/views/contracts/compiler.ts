import { type Compilation, compileWithImports, type Library } from '../../lib/solidity.ts'
import { ismpVersion } from '../../network/devnet.ts'

const urlOf = (file: string): string => new URL(`solc/${file}`, document.baseURI).href

let worker: Worker | undefined
let library: Library | undefined

export function isCompilerLoaded(): boolean {
  return worker !== undefined && library !== undefined
}

/** The first call fetches the compiler. After a failure, the next one starts afresh. */
export async function compile(source: string): Promise<Compilation> {
  library ??= await fetchLibrary()
  return compileWithImports(runSolc, source, library)
}

async function fetchLibrary(): Promise<Library> {
  const response = await fetch(urlOf(`library${ismpVersion}.json`))
  if (!response.ok) throw new Error(`The Solidity library did not load (${response.status}).`)
  return response.json()
}

function runSolc(input: string): Promise<string> {
  const current = worker ?? new Worker(new URL('./solcWorker.ts', import.meta.url))
  worker = current
  return new Promise((resolve, reject) => {
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = ({ data }) => resolve(data)
    current.onerror = (event) => {
      event.preventDefault()
      current.terminate()
      worker = undefined
      reject(new Error(`The compiler stopped: ${event.message ?? 'its script did not load'}`))
    }
    current.postMessage({ compilerUrl: urlOf('soljson.js'), input }, [port2])
  })
}
