// Serves dist/ on the port given, until interrupted.
import { serve } from "./server.mjs";

const { url } = await serve({ port: Number(process.argv[2]) });
console.log(`Headroom is at ${url}`);
