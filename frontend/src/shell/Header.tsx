import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { csrfToken } from "../api";
import { isFieldPage } from "../field/FieldTabs";
import { words } from "../format";
import { isKorean, ofScenario, t } from "../language";
import { addressWith, isWall, page } from "../state/route";
import { run } from "../state/run";
import { mayOperate, user } from "../state/session";
import { WallClock } from "../wall/WallPage";
import { Examples } from "./Examples";
import { Link } from "./Link";
import { Clock, RunControls } from "./RunControls";

const PAGE_NAMES = {
  runs: t("Runs"),
  new: t("New run"),
  audit: t("Audit log"),
  field: t("Field data"),
  wall: t("Real line"),
  health: t("Door health"),
  studies: t("Studies"),
  study: t("Study"),
};

export const pageTitle = () => (page.value === "run" ? ofScenario(run.value?.name ?? "") : PAGE_NAMES[page.value]);

export function Header() {
  return (
    <header class="top">
      <Link class="brand" to={isWall.value ? addressWith({ wall: null }) : "/"}>
        <img src="/static/twin/icon.svg" alt="" />
        Station Twin
      </Link>
      <h1>{pageTitle() || "…"}</h1>
      {run.value && <Clock />}
      {page.value === "wall" && <WallClock />}
      {run.value && mayOperate.value && <RunControls />}
      {isWall.value ? (
        <Link class="leave-wall" to={addressWith({ wall: null })}>
          {t("Leave wall mode (Esc)")}
        </Link>
      ) : (
        <Menu />
      )}
    </header>
  );
}

function Menu() {
  const showsExamples = useSignal(false);
  return (
    <nav aria-label={t("Pages")}>
      <button type="button" onClick={() => (showsExamples.value = true)}>
        {t("Examples")}
      </button>
      <Link to="/runs" current={page.value === "runs"}>
        {t("Runs")}
      </Link>
      <Link to="/studies" current={page.value === "studies"}>
        {t("Studies")}
      </Link>
      <Link to="/field" current={isFieldPage()}>
        {t("Field data")}
      </Link>
      <Posted action="/language">
        <input type="hidden" name="next" value={addressWith({})} />
        <button type="submit" name="language" value={isKorean ? "en" : "ko"} lang={isKorean ? "en" : "ko"}>
          {isKorean ? "English" : "한국어"}
        </button>
      </Posted>
      <button type="button" class="user" popovertarget="user-menu">
        {user.value?.username ?? "…"}
      </button>
      <div id="user-menu" popover="auto">
        <small>{user.value && words(user.value.role)}</small>
        <a href="/audit">{t("Audit log")}</a>
        {user.value?.role === "engineer" && <a href="/admin/">{t("Admin")}</a>}
        <a href="/api/v1/docs">API</a>
        <Posted action="/logout">
          <button type="submit">{t("Log out")}</button>
        </Posted>
      </div>
      {showsExamples.value && <Examples onClose={() => (showsExamples.value = false)} />}
    </nav>
  );
}

function Posted({ action, children }: { action: string; children: ComponentChildren }) {
  return (
    <form method="post" action={action}>
      <input type="hidden" name="csrfmiddlewaretoken" value={csrfToken} />
      {children}
    </form>
  );
}
