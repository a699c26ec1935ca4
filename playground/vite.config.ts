import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'
import { compilerFiles } from './plugins/compilerFiles.ts'
import { solidityContracts } from './plugins/solidityContracts.ts'

export default defineConfig({
  // Relative addresses, so that the build works from any folder of any site.
  base: './',
  plugins: [react(), solidityContracts(), compilerFiles()],
  // The devnet's worker is one large chunk, loaded after the first paint.
  build: { chunkSizeWarningLimit: 2000, reportCompressedSize: false },
})
