import { expose } from 'comlink'
import { openStockEthereumjs } from '../stockEthereumjs.ts'

const engine = openStockEthereumjs()
expose(async (request) => (await engine).request(request))
