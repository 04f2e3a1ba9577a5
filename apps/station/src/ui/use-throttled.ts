import { useEffect, useRef, useState } from 'preact/hooks';

/** Follows `value` at most once in `waitMs`, for inputs of a request that change in quick succession. */
export function useThrottled(value: number, waitMs = 200): number {
  const [followed, setFollowed] = useState(value);
  const latest = useRef(value);
  latest.current = value;
  const followedAt = useRef(-Infinity);
  const isBehind = value !== followed;
  useEffect(() => {
    if (!isBehind) return;
    const follow = (): void => {
      followedAt.current = performance.now();
      setFollowed(latest.current);
    };
    const timer = setTimeout(follow, Math.max(0, followedAt.current + waitMs - performance.now()));
    return () => clearTimeout(timer);
  }, [isBehind, followed]);
  return followed;
}
