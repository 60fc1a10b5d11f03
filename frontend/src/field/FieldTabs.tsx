import { query } from "../api";
import { t } from "../language";
import { Link } from "../shell/Link";
import { ScreenChoices } from "../shell/ScreenChoices";
import { chosen, isWall, page } from "../state/route";
import { WallBanner } from "../wall/WallPage";

const TABS = [
  ["field", "/field", t("Logs")],
  ["wall", "/field/wall", t("Real line")],
  ["health", "/field/health", t("Door health")],
] as const;

export const isFieldPage = () => TABS.some(([name]) => name === page.value);

export function FieldTabs() {
  const line = chosen("line");
  return (
    <div class="subhead">
      {!isWall.value && (
        <nav class="tabs" aria-label={t("Field data")}>
          {TABS.map(([name, path, label]) => (
            <Link key={name} to={line ? path + query({ line }) : path} current={name === page.value}>
              {label}
            </Link>
          ))}
        </nav>
      )}
      {page.value === "wall" ? <WallBanner /> : <div class="banner" />}
      {page.value === "wall" && !isWall.value && <ScreenChoices />}
    </div>
  );
}
