import { defineConfig } from "vite";

// Fixed names, so that Django's template needs no manifest.
export default defineConfig({
  base: "/static/dashboard/",
  build: {
    outDir: "static/dashboard",
    rolldownOptions: {
      input: "src/main.tsx",
      output: { entryFileNames: "main.js", assetFileNames: "[name][extname]" },
    },
  },
});
