export const WallPage = () => <main />;
