import { SoundSwitch } from "../alarms/sound";
import { t } from "../language";
import { addressWith } from "../state/route";
import { Link } from "./Link";

export function ScreenChoices() {
  return (
    <div class="screen-choices">
      <SoundSwitch />
      <Link class="button" to={addressWith({ wall: "1", t: null })}>
        {t("Wall mode")}
      </Link>
    </div>
  );
}
