import type { KvConsoleElement } from "kvplay/console";
import { useRef } from "react";

export function Example() {
  const ref = useRef<KvConsoleElement>(null);
  return (
    <kv-console ref={ref} autorun db="one" style={{ margin: 0 }} onkv-reply={({ detail }) => detail.text.length}>
      PING
    </kv-console>
  );
}

// @ts-expect-error
export const wrong = <kv-console theme="blue" />;
