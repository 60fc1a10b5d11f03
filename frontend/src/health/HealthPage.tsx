export const HealthPage = () => <main />;
