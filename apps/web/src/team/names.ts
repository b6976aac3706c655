/** Anyone can take any name, so whoever is credited with something is shown with their address. */
export const nameAndAddress = ({ name, email }: { name: string; email: string }) =>
  name.toLowerCase() === email ? email : `${name} (${email})`;
