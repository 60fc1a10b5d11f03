/** The boards' characters as strokes on a grid 20 dots high, so that they need no font on the machine. */

const ring = (x: number, y: number, w: number, h: number) =>
  `${x + 2},${y} ${x + w - 2},${y} ${x + w},${y + 2} ${x + w},${y + h - 2} ${x + w - 2},${y + h} ${x + 2},${y + h} ${x},${y + h - 2} ${x},${y + 2} ${x + 2},${y}`;

const STROKES: Record<string, string[]> = {
  진: ["1,2 11,2", "6,2 6,5 1,10", "6,5 11,10", "16,0 16,12", "4,13 4,18 17,18"],
  입: [ring(1, 1, 9, 7), "16,0 16,8", "4,11 4,18 16,18 16,11", "4,14 16,14"],
  미: ["1,3 10,3 10,14 1,14 1,3", "16,0 16,18"],
  달: ["10,1 1,1 1,7 11,7", "15,0 15,8", "15,4 18,4", "3,11 15,11 15,14 3,14 3,18 16,18"],
  양: [ring(1, 1, 9, 7), "15,0 15,9", "15,3 18,3", "15,7 18,7", ring(4, 12, 11, 6)],
  호: ["7,0 11,0", "2,3 16,3", ring(4, 6, 10, 6), "9,12 9,17", "0,17 18,17"],
  초: ["7,1 11,1", "2,4 16,4", "9,4 9,6 2,11", "9,6 16,11", "9,13 9,17", "0,17 18,17"],
  과: ["1,2 10,2 10,10", "5,8 5,15", "0,15 12,15", "15,0 15,18", "15,8 18,8"],
  불: ["4,0 4,6 14,6 14,0", "4,3 14,3", "0,9 18,9", "9,9 9,12", "3,12 15,12 15,15 3,15 3,18 15,18"],
  명: ["1,1 9,1 9,8 1,8 1,1", "16,0 16,10", "12,3 16,3", "12,7 16,7", ring(5, 12, 11, 6)],
  "0": [ring(1, 1, 9, 16)],
  "1": ["3,4 6,1 6,17", "3,17 9,17"],
  "2": ["1,4 3,1 8,1 10,3 10,7 1,15 1,17 10,17"],
  "3": ["1,3 3,1 8,1 10,3 10,7 8,9 5,9", "8,9 10,11 10,15 8,17 3,17 1,15"],
  "4": ["8,17 8,1 1,11 1,13 11,13"],
  "5": ["10,1 1,1 1,8 8,8 10,10 10,15 8,17 3,17 1,15"],
  "6": ["9,1 4,1 1,4 1,10", ring(1, 8, 9, 9)],
  "7": ["1,1 10,1 10,4 5,12 5,17"],
  "8": [ring(1, 1, 9, 8), ring(1, 9, 9, 8)],
  "9": ["2,17 7,17 10,14 10,8", ring(1, 1, 9, 9)],
  "+": ["2,9 10,9", "6,5 6,13"],
  "-": ["2,9 10,9"],
  M: ["1,17 1,1 6,9 11,1 11,17"],
};

const STROKE_RADIUS = 0.9;
const [WIDE, NARROW] = [22, 13];

function distanceToSegment(x: number, y: number, [ax = 0, ay = 0]: number[], [bx = 0, by = 0]: number[]): number {
  const [dx, dy] = [bx - ax, by - ay];
  const share = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy)));
  return Math.hypot(x - ax - share * dx, y - ay - share * dy);
}

const advance = (character: string) => (character > "z" ? WIDE : NARROW);

export const widthInDots = (text: string) => [...text].reduce((sum, character) => sum + advance(character), 0);

/** A path of zero-length strokes, one for each lit dot. Round line caps make them visible. */
export function litDots(text: string, left: number, top: number): string {
  let path = "";
  for (const character of text) {
    const strokes = (STROKES[character] ?? []).map((stroke) =>
      stroke.split(" ").map((point) => point.split(",").map(Number)),
    );
    for (let y = -0.5; y < 19; y++) {
      for (let x = -0.5; x < advance(character); x++) {
        const lit = strokes.some((points) =>
          points.some((point, i) => i > 0 && distanceToSegment(x, y, points[i - 1] ?? point, point) <= STROKE_RADIUS),
        );
        if (lit) path += `M${left + x} ${top + y}h0`;
      }
    }
    left += advance(character);
  }
  return path;
}
