import { t } from "../language";
import type { PlatformState } from "../types";

/** What platform protection holds against the trains at a platform. */
export const platformAlerts = (state: PlatformState | undefined): string[] => [
  ...(state?.emergency_stop ? [t("Emergency stop")] : []),
  ...(state?.gap_occupied ? [t("Gap occupied")] : []),
];
